import { once } from "node:events";
import { createServer } from "node:http";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "./chromium.ts";
import { bundle, REPORT } from "./without-eval/bundle.ts";
import { PAGE } from "./without-eval/site.mjs";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs the script on a page with this policy. Gives its `result`, and how often it broke the policy. */
async function run(entry, policy) {
  const script = await bundle(`
    let violations = 0;
    addEventListener("securitypolicyviolation", () => violations++);
    ${entry}
    setTimeout(() => { document.body.textContent = JSON.stringify({ result, violations }); }, 100);`);
  const server = createServer((request, response) => {
    const isScript = request.url === "/app.js";
    response.setHeader("Content-Security-Policy", policy);
    response.setHeader("Content-Type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? script : '<link rel="icon" href="/"><script type="module" src="/app.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  const failure = new Promise((_, reject) => page.on("pageerror", reject));
  const shown = page.goto(`http://127.0.0.1:${server.address().port}/`).then(() => page.getByText("{").textContent());
  return JSON.parse(await Promise.race([shown, failure]));
}

const EVERYTHING = 'import { report } from "./app.mjs"; const result = await report();';

test("without unsafe-eval every way of rendering works, and the browser is asked only once", async () => {
  // The second violation is that of the environment that insists on the compiler.
  expect(await run(EVERYTHING, "default-src 'self'")).toEqual({ result: REPORT, violations: 2 });
});

test("Trusted Types are met in the same way", async () => {
  const { result } = await run(EVERYTHING, "require-trusted-types-for 'script'");
  expect(result).toEqual(REPORT);
});

test("with unsafe-eval the compiler works too", async () => {
  const { result, violations } = await run(EVERYTHING, "default-src 'self' 'unsafe-eval'");
  expect([result, violations]).toEqual([{ ...REPORT, compiler: "none" }, 0]);
});

test("precompiled templates break no policy", async () => {
  const entry = `
    import { RuntimeEnvironment } from "jingu/runtime";
    import { CONTEXT } from "./site.mjs";
    import templates from "./templates.mjs";
    const result = new RuntimeEnvironment(templates).getTemplate("page.html").render(CONTEXT);`;
  expect(await run(entry, "default-src 'self'")).toEqual({ result: PAGE, violations: 0 });
});
