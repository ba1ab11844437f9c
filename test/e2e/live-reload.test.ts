import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import express from "express";
import { expressViews } from "jingu/express";
import { Views } from "jingu/web";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "../features/web/frameworks.mjs";
import { folderWith } from "../features/web/support.ts";
import { launchChromium } from "./chromium.ts";

const running = {};
beforeAll(async () => {
  running.browser = await launchChromium();
});
afterAll(() => running.browser?.close());

async function newPage() {
  const page = await running.browser.newPage();
  onTestFinished(() => page.close());
  return page;
}

const shows = (page, text) => page.locator("h1", { hasText: text }).waitFor();

describe.each(["express", "fastify", "hono"])("%s", (framework) => {
  test.each([false, true])("a page follows its templates, through errors too (stream: %s)", async (stream) => {
    const folder = folderWith({
      "layout.html": "<!doctype html><html><head></head><body><h1>{% block a %}{% endblock %}</h1></body></html>",
      "page.html": '{% extends "layout.html" %}{% block a %}first{% endblock %}',
    });
    const save = (name, text) => writeFileSync(join(folder, name), text);
    const views = new Views({ dirs: [folder], debug: true, liveReload: true });
    const route = ({ header }) => {
      header("Content-Security-Policy", "default-src 'self'");
      return ["page.html", {}, { stream }];
    };
    const server = await FRAMEWORKS[framework]({ views, route, sessions: false });
    onTestFinished(server.close);
    const page = await newPage();
    await page.goto(`${server.origin}/deep/page`);
    save("layout.html", "<h1>around {% block a %}{% endblock %}</h1>");
    await shows(page, "around first");
    save("page.html", "{{ 1|nosuch }}");
    await shows(page, "nosuch");
    save("page.html", '{% include "new.html" %}');
    await shows(page, "not found");
    save("new.html", "<h1>mended</h1>");
    await shows(page, "mended");
  });
});

function application(folder, onPost = () => {}) {
  const app = express();
  expressViews(app, new Views({ dirs: [folder], debug: true, liveReload: true }));
  return app.use((request, response) => {
    if (request.method === "POST") onPost();
    response.render("page.html", { method: request.method, started: app.locals.started });
  });
}

function listen(app, port = 0) {
  const server = createServer(app);
  onTestFinished(() => server.close().closeAllConnections());
  return new Promise((resolve) => server.listen(port, "127.0.0.1", () => resolve(server)));
}

test("a page reloads after the server restarts", async () => {
  const folder = folderWith({ "page.html": "<h1>run {{ started }}</h1>" });
  const start = (started, port) => listen(Object.assign(application(folder), { locals: { started } }), port);
  const first = await start(1);
  const { port } = first.address();
  const page = await newPage();
  await page.goto(`http://127.0.0.1:${port}/`);
  await page.waitForResponse(/live-reload/);
  first.close().closeAllConnections();
  await page.waitForEvent("requestfailed");
  await start(2, port);
  await shows(page, "run 2");
});

test("a form is not sent again, in an application that is mounted on another", async () => {
  const form = '<form method="post"><button>Send</button></form>';
  const folder = folderWith({ "page.html": `<h1>{{ method }}</h1>${form}` });
  let posts = 0;
  const shop = application(folder, () => posts++);
  const server = await listen(express().use("/shop", shop));
  const page = await newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/shop/cart`);
  await page.click("button");
  await shows(page, "POST");
  writeFileSync(join(folder, "page.html"), "<h1>edited {{ method }}</h1>");
  await shows(page, "edited GET");
  expect(posts).toBe(1);
});
