import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import nunjucks from "nunjucks";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "./chromium.ts";
import recorded from "./fixtures/playground.json";
import { BUILT, fragmentOf, PATIENCE, PLAYGROUND, pack, serve, servePlayground } from "./playground-site.ts";

let browser: Browser;
let site: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  site = await servePlayground();
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  site?.close();
});

async function open(url = site.url, viewport = { width: 1280, height: 1400 }) {
  const page = await browser.newPage({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const packed = (json) => site.url + pack(json);
const linkTo = (text, changes = {}) => site.url + fragmentOf(text, changes);

const editor = (page: Page, name) => page.getByRole("textbox", { name, exact: true });
const tab = (page: Page, name) => page.getByRole("tab", { name });
const button = (page: Page, name) => page.getByRole("button", { name });
const shown = (page: Page, selector) =>
  expect.poll(() => page.locator(selector).allInnerTexts().then(String), PATIENCE);
const contents = (page: Page, name) =>
  expect.poll(async () => (await editor(page, name).locator(".cm-line").allTextContents()).join("\n"), PATIENCE);

async function write(page: Page, name, text) {
  await editor(page, name).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

test("each example gives what its real engine gives, with no diagnostic", async () => {
  const folder = fileURLToPath(new URL("examples/nunjucks", PLAYGROUND));
  const form = nunjucks
    .configure(folder, { trimBlocks: true, lstripBlocks: true })
    .render("signup.njk", JSON.parse(readFileSync(`${folder}/data.json`, "utf8")));
  // This text is not recorded from JinjaX, but follows its rules.
  const components = `<section class="wide card">
  <h2>Orders</h2>
  <ul>
    <li>Sencha &lt;first flush&gt; <mark class="good">Paid</mark></li>
    <li>Cups &amp; saucers <mark class="late">Due</mark></li>
  </ul>
  <button hx-post="/orders/refresh" type="button">Refresh</button>
</section>`;
  const expected = { ...recorded, "Nunjucks form": form, Components: components };
  const page = await open();
  page.on("dialog", (dialog) => dialog.accept());
  const titles = await page.locator("#examples option:enabled").allTextContents();
  expect(titles.toSorted()).toEqual(Object.keys(expected).sort());
  for (const title of titles) {
    await page.getByLabel("Example").selectOption(title);
    await contents(page, "Output").toBe(expected[title]);
    await tab(page, "JavaScript").click();
    await contents(page, "Output").toMatch(/^function template\(link\) \{\n {2}\w/m);
    await tab(page, "Output").click();
    // One that is put there shows that the checks have run.
    await editor(page, "Template").press("ControlOrMeta+End");
    await page.keyboard.insertText("{% bogus %}");
    await shown(page, ".cm-lintRange").toMatch(/^[{% ]*bogus[ %}]*$/);
  }
});

test("the page works from a disk", async () => {
  await contents(await open(BUILT.href), "Output").toBe(recorded["Web page"]);
});

test("options, the language and the data's format change the output", async () => {
  const page = await open(linkTo("{{ n }} {{ s }}\t\n\n", { data: '{"n": 1.0, "s": "<"}', format: "json" }));
  await contents(page, "Output").toBe("1.0 <\t\n");
  await page.getByLabel("Whitespace").check();
  await expect.poll(() => page.locator(".cm-highlightSpace, .cm-highlightTab, .cm-lineBreak").count()).toBe(3);
  await button(page, "Options").click();
  await page.getByLabel("Autoescape").check();
  await contents(page, "Output").toBe("1.0 &lt;\t\n");
  await tab(page, "Nunjucks").click();
  await contents(page, "Output").toBe("1 &lt;\t\n\n");

  await write(page, "Data", "n: 2\ns: x");
  await shown(page, "#failure").toContain("data.json:1:1");
  await tab(page, "YAML").click();
  await contents(page, "Output").toBe("2 x\t\n\n");
});

test("a shared link restores the work", async () => {
  const page = await open(linkTo("{% include 'row' %}", { data: "name: 神宮 🌸" }));
  await shown(page, "#failure").toContain("'row' not found");
  await button(page, "New file").click();
  await page.keyboard.type("row\n");
  await page.keyboard.insertText("Hello, {{ name }}");
  await button(page, "Share").click();
  await shown(page, "#notice").toBe("Copied the link");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await contents(await open(link), "Output").toBe("Hello, 神宮 🌸");
});

test("work whose render crashed the tab opens without being rendered", async () => {
  const endless = "{% for a in range(10**6) %}{% for b in range(10**6) %}{% endfor %}{% endfor %}";
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  // The time limit never comes.
  await context.addInitScript(() => {
    const later = setTimeout;
    window.setTimeout = (action, delay, ...rest) => (delay === 3000 ? 0 : later(action, delay, ...rest));
  });
  const first = await context.newPage();
  await first.goto(linkTo(endless));
  await first.locator("#output[aria-busy=true]").waitFor();
  const debugging = await context.newCDPSession(first);
  await Promise.all([first.waitForEvent("crash"), void debugging.send("Page.crash").catch(() => {})]);

  const second = await context.newPage();
  await second.goto(linkTo(endless));
  await shown(second, "#failure").toContain("may have crashed the page");
  await write(second, "Template", "{{ 6 * 7 }}");
  await contents(second, "Output").toBe("42");
});

test("completion offers the keys of the data", async () => {
  const data = "größe: 1\nshop: { name: a, tax rate: 1, shelves: [{ row: 1, goods: [{ sku: 1 }, { price: 2 }] }] }";
  const page = await open();
  for (const [language, text, labels] of [
    ["jinja", "{{ grö", "größe"],
    ["jinja", "{{ shop.", "name,shelves"],
    ["jinja", '{{ shop["', "name,shelves,tax rate"],
    ["jinja", '{{ shop["shelves"][0].', "goods,row"],
    ["jinja", "{% for s in shop.shelves %}{% for g in s.goods %}{{ g.", "price,sku"],
    ["jinja", '{{ shop.shelves|map(attribute="ro', "row"],
    ["jinja", "{% macro m(item) %}{{ item.sk", "sku"],
    ["django", "{{ shop.shelves.0.", "goods,row"],
    ["django", "{% with s=shop %}{{ s.", "name,shelves"],
    ["nunjucks", "{% set s = shop %}{{ s.", "name,shelves"],
    ["chat", "{% for s in shop.shelves %}{{ s.", "goods,row"],
  ]) {
    await page.goto(linkTo(text, { language, data }));
    await contents(page, "Template").toBe(text);
    await editor(page, "Template").press("ControlOrMeta+End");
    await page.keyboard.press("Control+Space");
    await shown(page, ".cm-completionLabel").toBe(labels);
  }
});

test("diagnostics stand out from their background in both themes", async () => {
  const page = await open(linkTo("{{ a|uper }}\n{{ b|lowr }}"));
  await shown(page, ".cm-lintRange").toBe("uper,lowr");
  await editor(page, "Template").press("ControlOrMeta+Shift+M");
  await page.locator(".cm-lintRange").first().hover();
  const texts = page.locator(".cm-diagnosticText, .cm-diagnosticAction, #failure-title, #failure-message");
  await expect.poll(() => texts.count(), PATIENCE).toBe(8);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const colours = await texts.evaluateAll((nodes) =>
      nodes.map((node) => {
        let behind = node;
        while (getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") behind = behind.parentElement;
        return [getComputedStyle(node).color, getComputedStyle(behind).backgroundColor];
      }),
    );
    expect(colours.filter((pair) => contrastOf(pair) < 4.5)).toEqual([]);
  }
});

/** As WCAG defines it. */
function contrastOf(colours) {
  const linear = (part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
  const lights = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((part) => linear(part / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(...lights) / Math.min(...lights);
}

describe("a stranger's link", () => {
  test("runs no script and calls no server", async () => {
    const other = await serve("");
    onTestFinished(other.close);
    const image = `<img src=${other.url} onerror=alert(1)>`;
    const html = `<meta http-equiv=refresh content="0;${other.url}"><link rel=preconnect href=${other.url}>
      <link rel=stylesheet href=${other.url}><style>@import "${other.url}"; p { background: url(${other.url}) }</style>
      <p id=mark>quiet</p><script>mark.textContent = "ran"; alert(1)</script>${image}
      <iframe srcdoc="&lt;link rel=preconnect href=${other.url}>"></iframe><object data=${other.url}></object>
      <form action=${other.url}><button>Send</button></form><a href=${other.url}>Away</a>`;
    const page = await open(linkTo("", { files: [{ name: image, text: html }], entry: image }));
    const dialogs = [];
    page.on("dialog", (dialog) => dialogs.push(dialog.dismiss()));
    await tab(page, "Preview").click();
    await shown(page, "#status").toContain(image);
    const preview = page.frameLocator("#preview");
    await preview.getByText("Send").click();
    await preview.getByText("Away").click();
    expect(await preview.locator("#mark").textContent()).toBe("quiet");

    await write(page, "Template", `{% include "${image}!" %}`);
    await shown(page, "#failure").toContain(`'${image}!' not found`);
    await page.locator(".cm-lintRange").first().hover();
    await shown(page, ".cm-diagnostic").toContain(image);
    expect(await page.locator("img[src]").count()).toBe(0);
    expect([dialogs.length, other.seen.connections, page.context().pages().length]).toEqual([0, 0, 1]);
  });

  test("renders in a worker that has no network, no storage and no eval", async () => {
    const page = await open(linkTo("{{ range.constructor('return 1')() }}", { language: "nunjucks" }));
    await shown(page, "#failure").toContain("constructor");
    const outcomes = await page.workers()[0].evaluate(async (url) => {
      // The debugger lifts the ban on eval for as long as its own call lasts.
      await new Promise((resolve) => setTimeout(resolve));
      const attempts = [
        () => fetch(url, { mode: "no-cors" }),
        () => importScripts(url),
        () => indexedDB.open("a"),
        () => Function("return 1"),
      ];
      const results = await Promise.allSettled(attempts.map(async (attempt) => attempt()));
      return [origin, ...results.map(({ reason }) => reason?.name)];
    }, site.url);
    expect(outcomes).toEqual(["null", "TypeError", "NetworkError", "SecurityError", "EvalError"]);
  });

  test("is refused with the cause if it is too large, damaged or malformed", async () => {
    const page = await open();
    for (const [link, cause] of [
      [packed(Buffer.alloc(200_000_000, " ")), "at most 1 MB"],
      [linkTo("text").slice(0, -9), "cut short"],
      [`${site.url}#v9.abc`, "not from this version"],
      [linkTo("", { language: "constructor" }), "language is unknown"],
      [linkTo("", { options: ["__proto__"] }), "unknown option"],
      [linkTo({}), "lacks its name or text"],
      [linkTo("", { entry: "other" }), "lacks the file to render"],
    ]) {
      await page.goto(link);
      await shown(page, "#warning").toContain(cause);
    }
    await contents(page, "Output").toBe(recorded["Web page"]);
  });
});

test("the keyboard reaches every control, completes a name and follows an error", async () => {
  const page = await open();
  await contents(page, "Output").toBe(recorded["Web page"]);
  const stops = [];
  while (stops.length < 15) {
    await page.keyboard.press("Tab");
    stops.push(await page.locator(":focus").evaluate((node) => node.ariaLabel || node.textContent.trim() || node.id));
  }
  expect(stops.join(", ")).toBe(
    "Jinja, Example, Options, Share, order.html, New file, Rename file, Delete file, Template, " +
      "YAML, Data, Output, whitespace, Copy, Output",
  );
  await tab(page, "Jinja").press("ArrowRight");
  await contents(page, "Output").toBe(recorded["Django blog"]);
  await page.keyboard.press("Home");
  await tab(page, "order.html").press("ArrowLeft");
  await contents(page, "Template").toContain("{% macro price");
  await page.keyboard.press("Home");

  await write(page, "Template", "{{ ");
  for (const [start, name, rest] of [
    ["sho", "shop", "|"],
    ["upp", "upper", " }}"],
  ]) {
    await page.keyboard.type(start);
    await shown(page, ".cm-tooltip-autocomplete [aria-selected] .cm-completionLabel").toBe(name);
    // CodeMirror takes no key in the moment after the list opens.
    await page.waitForTimeout(500);
    await page.keyboard.type(`\n${rest}`);
  }
  await contents(page, "Output").toBe("LEAF &amp; KETTLE");

  await write(page, "Template", "one\n{{ 1 // 0 }}\nthree");
  await button(page, "Go to line 2").press("Enter");
  await shown(page, ".cm-focused .cm-activeLineGutter").toBe("2");
});

test("a phone shows one pane at a time, and nothing runs off the screen", async () => {
  const page = await open(site.url, { width: 360, height: 700 });
  for (const [pane, name] of Object.entries({ Result: "Output", Data: "Data", Templates: "Template" })) {
    await tab(page, pane).click();
    expect(await page.getByRole("textbox").getAttribute("aria-label")).toBe(name);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
});
