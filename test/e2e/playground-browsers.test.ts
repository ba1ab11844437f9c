import puppeteer, { type Browser, type Page } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumOptions } from "./chromium.ts";
import { launchFirefox } from "./firefox.ts";
import recorded from "./fixtures/playground.json";
import { BUILT, fragmentOf, PATIENCE, servePlayground } from "./playground-site.ts";

// What depends on the browser: its workers, history, storage and clipboard.

let site: Awaited<ReturnType<typeof servePlayground>>;

beforeAll(async () => {
  site = await servePlayground();
});
afterAll(() => site?.close());

function launchChromium() {
  const { executablePath, args } = chromiumOptions();
  // Chromium's own sandbox does not start in a container.
  return puppeteer.launch({ executablePath, args: [...args, "--no-sandbox"], pipe: true });
}

const TEMPLATE = "#template-editor .cm-content";
const OUTPUT = "#output-editor .cm-content";

const textsOf = (page: Page, selector) => page.$$eval(selector, (nodes) => nodes.map((node) => node.textContent));
const shown = (page: Page, selector) => expect.poll(async () => (await textsOf(page, selector)).join("\n"), PATIENCE);
const output = (page: Page) => shown(page, `${OUTPUT} .cm-line`);
const go = (page: Page, steps) => page.evaluate((steps) => history.go(steps), steps);

async function press(page: Page, selector, key) {
  await page.focus(selector);
  await page.keyboard.down("Control");
  await page.keyboard.press(key);
  await page.keyboard.up("Control");
}

async function append(page: Page, text) {
  await press(page, TEMPLATE, "End");
  await page.keyboard.type(text);
}

async function rewrite(page: Page, text) {
  await press(page, TEMPLATE, "a");
  await page.keyboard.type(text);
}

/** Answers the question that comes with the choice. */
async function chooseExample(page: Page, title, answer: "accept" | "dismiss") {
  const asked = new Promise((resolve) => page.once("dialog", (dialog) => resolve(dialog[answer]())));
  await Promise.all([asked, page.select("#examples", title)]);
}

describe.each([
  ["Chromium", launchChromium],
  ["Firefox", launchFirefox],
])("%s", (name, launch) => {
  let browser: Browser;

  beforeAll(async () => {
    browser = await launch();
    if (name === "Chromium") {
      await browser
        .defaultBrowserContext()
        .overridePermissions(site.url, ["clipboard-read", "clipboard-sanitized-write"]);
    }
  });
  afterAll(() => browser?.close());

  async function open(url) {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.setViewport({ width: 1280, height: 1400 });
    await page.goto(url);
    await page.waitForSelector("#output[aria-busy=false]");
    return page;
  }

  const openWork = (text, changes = {}) => open(site.url + fragmentOf(text, changes));
  const follow = (page: Page, fragment) => page.evaluate((hash) => location.assign(hash), fragment);

  test("the examples render, from a disk", async () => {
    const page = await open(BUILT.href);
    for (const [title, text] of Object.entries(recorded).reverse()) {
      await page.select("#examples", title);
      await output(page).toBe(text);
    }
  });

  test("what would fill the memory gets a message, also after a reload", async () => {
    const aliases = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join("");
    const page = await openWork('{% for c in "x" * 200000000 %}{% endfor %}');
    await page.reload();
    await shown(page, "#failure-message").toContain("main:1:13: a string is too long");
    for (const [language, text, data, message] of [
      ["jinja", "{{ range(10**9)|list }}", "", "a collection has too many items"],
      ["chat", '{{ "x" * 200000000 }}', "messages: []", "a string is too long"],
      ["jinja", "", `a0: &a0 x\n${aliases}`, "the aliases expand to more than"],
      ["django", "{% filter make_list %}x{{ s|ljust:10000000 }}{% endfilter %}", "s: x", "has too many items"],
      ["nunjucks", '{{ "x"|center(200000000) }}', "", "a string is too long"],
      ["nunjucks", "{{ range(1000000000) }}", "", "a collection has too many items"],
      ["nunjucks", '{{ "x".repeat(200000000).split("") }}', "", "a string is too long"],
      ["nunjucks", '{% for c in "x".repeat(200000000) %}{% endfor %}', "", "a collection has too many items"],
    ]) {
      await follow(page, fragmentOf(text, { language, data }));
      await shown(page, "#failure-message").toContain(message);
    }
  });

  test("an endless template is stopped, and the next one renders", async () => {
    const page = await openWork("{% for a in range(10**6) %}{% for b in range(10**6) %}{% endfor %}{% endfor %}");
    await shown(page, "#failure-message").toContain("Stopped after 3 seconds");
    await rewrite(page, "ok");
    await output(page).toBe("ok");
  });

  test("a reload keeps the last key", async () => {
    const page = await openWork("one");
    await append(page, " two");
    await page.reload();
    await output(page).toBe("one two");
  });

  test("an example asks before it replaces work, and neither side of it is lost", async () => {
    const page = await openWork("mine");
    await chooseExample(page, "One line", "dismiss");
    await append(page, "!");
    await output(page).toBe("mine!");

    await chooseExample(page, "One line", "accept");
    await rewrite(page, "later");
    await go(page, -1);
    await output(page).toBe("mine!");
    await go(page, 1);
    await output(page).toBe("later");

    // A new step makes the history forget the one that was undone.
    await go(page, -1);
    await output(page).toBe("mine!");
    await chooseExample(page, "Web page", "accept");
    await page.reload();
    await output(page).toBe(recorded["Web page"]);
    const earlier = await page.$$eval("optgroup option", (nodes) => nodes.map(({ text, value }) => ({ text, value })));
    await page.select("#examples", earlier.find(({ text }) => text.startsWith("main.j2,")).value);
    await output(page).toBe("later");
  });

  test.each([
    ["small", 10],
    ["too large for a link and for the storage", 1_100_000],
  ])("Back restores a deleted file and keeps later edits, in work that is %s", async (_, size) => {
    const files = [
      { name: "main", text: "{% include 'row' ignore missing %}" },
      { name: "row", text: "row" },
      { name: "ballast", text: "" },
    ];
    const page = await openWork("", { files });
    // Both browsers hold five times 2 ** 20 characters.
    await page.evaluate(() => sessionStorage.setItem("another page's", "x".repeat(4_500_000)));
    await page.click("#files [value=ballast]");
    await page.$eval(
      TEMPLATE,
      (editor, size) => {
        const clipboardData = { getData: () => `${"x".repeat(999)}\n`.repeat(size / 1000) };
        editor.dispatchEvent(Object.assign(new Event("paste", { bubbles: true }), { clipboardData }));
      },
      size,
    );
    await shown(page, "#warning").toMatch(size > 1e6 ? /cannot be shared/ : /^$/);
    await page.click("#files [value=row]");
    await page.click("#delete-file");
    await append(page, "1");
    await go(page, -1);
    await output(page).toBe("row1");
    await append(page, "2");
    await page.reload();
    await output(page).toBe("row12");
    await go(page, 1);
    await output(page).toBe("12");
  });

  test("the whole of a long output is copied, by the button and by the keyboard", async () => {
    const page = await openWork("{{ ('x' * 99 ~ '\\n') * 12000 }}");
    await shown(page, "#status").toContain("the first 1,000,000 of 1,200,000 characters");
    const copied = () =>
      expect.poll(() => page.evaluate(async () => (await navigator.clipboard.readText()).length), PATIENCE);
    await page.click("#copy");
    await copied().toBe(1_200_000);
    await page.evaluate(() => navigator.clipboard.writeText("x"));
    await press(page, OUTPUT, "a");
    await press(page, OUTPUT, "c");
    await copied().toBe(1_200_000);
  });
});
