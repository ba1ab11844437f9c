import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "./chromium.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const running = {};

beforeAll(async () => {
  running.server = spawn("npm", ["run", "example:web"], {
    cwd: root,
    env: { ...process.env, PORT: "0" },
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const line of createInterface(running.server.stdout)) {
    running.origin = /http:\S+/.exec(line)?.[0];
    if (running.origin) break;
  }
  expect(running.origin, "the example did not start").toBeDefined();
  running.browser = await launchChromium();
});

afterAll(async () => {
  await running.browser?.close();
  if (running.server.exitCode === null) process.kill(-running.server.pid);
});

async function newPage(options = {}) {
  const page = await running.browser.newPage({ baseURL: running.origin, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  return page;
}

describe.each([
  ["htmx.org", "2", "more"],
  ["htmx4", "4", "li#more"],
])("with %s", (library, version, target) => {
  async function openLog() {
    const page = await newPage();
    await page.route("**/htmx.js", (route) => route.fulfill({ path: `${root}node_modules/${library}/dist/htmx.js` }));
    await page.goto("/");
    expect(await page.evaluate("htmx.version[0]")).toBe(version);
    return page;
  }

  const answerTo = async (page, action) => (await Promise.all([page.waitForResponse(/\/(\?.*)?$/), action()]))[0];

  test("'Load more' fetches fragments until the list ends", async () => {
    const page = await openLog();
    expect(await page.locator(".sighting").count()).toBe(6);
    for (const count of [12, 16]) {
      const response = await answerTo(page, () => page.getByText("Load more").click());
      expect(response.request().headers()["hx-target"]).toBe(target);
      expect(await response.text()).toMatch(/^\s*<li class="sighting">/);
      await expect.poll(() => page.locator(".sighting").count()).toBe(count);
      await page.locator(".htmx-settling, .htmx-added").first().waitFor({ state: "detached" });
    }
    expect([await page.locator("#more").count(), await page.locator("h1").count()]).toEqual([0, 1]);
  });

  test("a boosted link gets the block for its target, and a step back in the history the whole page", async () => {
    const page = await openLog();
    await page.evaluate(`htmx.config.historyCacheSize = 0;
      document.querySelector("h1").insertAdjacentHTML("afterend", '<a id="go" href="/?before=3" hx-boost="true" hx-target="#more">go</a>');
      htmx.process(document.querySelector("#go"))`);
    const boosted = await answerTo(page, () => page.click("#go"));
    expect(boosted.request().headers()).toMatchObject({ "hx-boosted": "true", "hx-target": target });
    expect(await boosted.text()).toMatch(/^\s*<li class="sighting">/);
    await page.waitForURL("/?before=3");
    const restored = await answerTo(page, () => page.evaluate("history.back()"));
    expect(restored.request().headers()["hx-history-restore-request"]).toBe("true");
    expect(await restored.text()).toMatch(/^<!doctype html>/);
  });
});

test("'Load more' is a plain link without JavaScript", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto("/");
  await page.getByText("Load more").click();
  await page.waitForURL("/?before=11");
  expect(await page.locator("h1").textContent()).toBe("Sightings");
});

test("the totals arrive in three parts", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    window.stages = new Set();
    const note = () => document.querySelector("h2") && window.stages.add(document.querySelectorAll("table").length);
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await page.goto("/totals");
  expect(await page.evaluate(() => [...window.stages])).toEqual([0, 1, 2]);
  expect([await page.locator("#birds tr").count(), await page.locator("#places tr").count()]).toEqual([4, 3]);
});

test("the form shows its errors, keeps what was typed, and flashes once", async () => {
  const page = await newPage();
  const bird = '"><img src=x onerror=boom()> bittern';
  await page.goto("/report");
  await page.getByLabel("Bird").fill(bird);
  await page.getByRole("button").click();
  await page.getByText("Say where you saw it.").waitFor();
  expect(await page.getByLabel("Bird").inputValue()).toBe(bird);
  await page.getByLabel("Place").fill("Reeds");
  await page.getByRole("button").click();
  expect(await page.getByRole("status").textContent()).toBe(`Thank you. The ${bird} is in the log.`);
  expect(await page.locator(".sighting b").first().textContent()).toBe(bird);
  await page.reload();
  expect(await page.getByRole("status").count()).toBe(0);
});

test("the form is refused without its token", async () => {
  const page = await newPage();
  await page.goto("/report");
  await page.locator("[name=_csrf]").evaluate((input) => input.remove());
  const [response] = await Promise.all([page.waitForResponse("/report"), page.getByRole("button").click()]);
  expect(response.status()).toBe(403);
  expect(await page.getByRole("status").textContent()).toContain("had expired");
});

test("the totals count a name once, whatever its letter case", async () => {
  const page = await newPage();
  const herons = async () => {
    await page.goto("/totals");
    return page.locator("#birds tr", { hasText: "Grey heron" }).locator("td:nth-of-type(2)").allTextContents();
  };
  const [before] = await herons();
  await page.goto("/report");
  await page.getByLabel("Bird").fill("GREY Heron");
  await page.getByLabel("Place").fill("north hide");
  await page.getByRole("button").click();
  await page.getByRole("status").waitFor();
  expect(await herons()).toEqual([`${Number(before) + 1}`]);
  expect(await page.locator("#places tr", { hasText: "North hide" }).count()).toBe(1);
});

test("the site is in the browser's language, fragments too, until the visitor chooses another", async () => {
  const page = await newPage({ locale: "de-AT" });
  await page.goto("/");
  expect(await page.locator("html[lang=de] h1").textContent()).toBe("Sichtungen");
  await page.getByText("Mehr laden").click();
  await expect.poll(() => page.locator(".sighting").count()).toBe(12);
  expect(await page.locator("time").last().textContent()).toMatch(/^\d\d\.\d\d\.\d\d, \d\d:\d\d$/);
  await page.getByText("English").click();
  await page.getByRole("link", { name: "Report" }).click();
  expect(await page.locator("html[lang=en] h1").textContent()).toBe("Report a bird");
});
