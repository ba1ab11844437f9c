import Fastify from "fastify";
import { Hono } from "hono";
import { DictLoader } from "jingu";
import { expressEngine } from "jingu/express";
import { fastifyViews } from "jingu/fastify";
import { honoViews } from "jingu/hono";
import { Views } from "jingu/web";
import { describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";

const PAGE = "<!doctype html><html><head></head><body>{% block a %}é{% endblock %}</body></html>";
const PLAIN = "<!doctype html><html><head></head><body>é</body></html>";
const SCRIPT = "/__jingu/live-reload.js";

const viewsWith = (options, templates = { "page.html": PAGE, "page.txt": "text" }) =>
  new Views({ loader: new DictLoader(templates), debug: true, liveReload: true, ...options });

const addressIn = (html) => /<script async src="(.*?)"/.exec(html)?.[1];

describe.each(Object.keys(FRAMEWORKS))("%s", (framework) => {
  async function start(options) {
    const route = ({ url }) => [
      url.includes("txt") ? "page.txt" : "page.html",
      {},
      { blocks: url === "/a" ? "a" : [] },
    ];
    const { origin, close } = await FRAMEWORKS[framework]({ views: viewsWith(options), route, sessions: false });
    onTestFinished(close);
    return async (path, headers = {}) => (await fetch(origin + path, { headers })).text();
  }

  test("only a whole page of HTML gets the script", async () => {
    const get = await start({});
    expect((await get("/")).replace(/(?<=<head>)<script .*<\/script>/, "|")).toBe(PLAIN.replace("<head>", "<head>|"));
    expect(await get(addressIn(await get("/")))).toContain("location.reload");
    expect([await get("/a"), await get("/txt"), await get("/", { "HX-Request": "true" })]).toEqual([
      "é",
      "text",
      PLAIN,
    ]);
  });

  test.each([{ debug: false }, { liveReload: false }])("with %o nothing is added or served", async (options) => {
    const get = await start(options);
    expect([await get("/"), await get(SCRIPT)]).toEqual([PLAIN, PLAIN]);
  });
});

test("the edition changes with an edit in any loader, and only then", async () => {
  const templates = { "page.html": "one" };
  const app = new Hono().use(honoViews(viewsWith({}, templates))).get("/", (c) => c.render("page.html"));
  const ofPage = async () => /data-edition="(.*?)"/.exec(await (await app.request("/")).text())[1];
  const current = async () => (await app.request(SCRIPT)).headers.get("Jingu-Edition");
  const first = await ofPage();
  expect([await current(), await ofPage()]).toEqual([first, first]);
  templates["page.html"] = "two";
  const second = await ofPage();
  expect(second).not.toBe(first);
  expect(await current()).toBe(second);
});

test("the script is served where the adapter is mounted, and has the page's nonce", async () => {
  const hono = new Hono().use("/shop/:id/*", honoViews(viewsWith({}))).get("/shop/:id/cart", (c) => {
    c.header("Content-Security-Policy", "script-src 'nonce-abc'");
    return c.render("page.html");
  });
  const html = await (await hono.request("/shop/7/cart")).text();
  expect([addressIn(html), html.includes('nonce="abc"')]).toEqual([`/shop/7${SCRIPT}`, true]);
  expect((await hono.request(addressIn(html))).status).toBe(200);

  const fastify = Fastify();
  for (const [prefix, path] of [
    ["", "/a"],
    ["", "/b"],
    ["/shop", "/c"],
  ]) {
    const scope = async (inner) => {
      await inner.register(fastifyViews, { views: viewsWith({}) });
      inner.get(path, (_request, reply) => reply.view("page.html"));
    };
    fastify.register(scope, { prefix });
  }
  for (const path of ["/a", "/b", "/shop/c"]) {
    expect((await fastify.inject(addressIn((await fastify.inject(path)).body))).statusCode).toBe(200);
  }
});

test("what cannot work is refused", () => {
  expect(() => viewsWith({ liveReload: "false" })).toThrow("liveReload must be true or false");
  expect(() => viewsWith({ autoReload: false })).toThrow("autoReload");
  expect(() => expressEngine(viewsWith({}))).toThrow("liveReload needs expressViews");
});
