import { once } from "node:events";
import { rmSync } from "node:fs";
import { promisify } from "node:util";
import express5 from "express";
import express4 from "express4";
import { expressEngine, expressViews } from "jingu/express";
import { ViewError, Views } from "jingu/web";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "./support.ts";

const root = folderWith({
  "views/page.html": "ours {{ a }}",
  "views/message.html": "{% extends 'frame.html' %}{% block body %}{{ s.msg }}{% endblock %}",
  "views/frame.html": "{% block body %}{% endblock %}{% include 'tail.html' %}",
  "views/tail.html": "/{{ s.msg }}",
  "views/list.html": "<ul>{% block rows %}rows{% endblock %}</ul>",
  "views/plain.html": "{% include './page.html' %} {{ b }} {{ settings }}{{ cache }}{{ request.args.q if request }}",
  "board/page.html": "",
});
afterAll(() => rmSync(root, { recursive: true }));

const theirs = (_path, locals, callback) => callback(null, `theirs ${locals.a}`);
const page = (_req, res) => res.render("page.html", { a: 1 });

async function read(app, path = "/", init = {}) {
  const server = app.listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return (await fetch(`http://127.0.0.1:${server.address().port}${path}`, init)).text();
}

describe.each([
  [5, express5],
  [4, express4],
])("Express %i", (_version, express) => {
  function application(options = {}) {
    const app = express();
    expressViews(app, new Views({ dirs: `${root}/views`, ...options }));
    return app;
  }

  test("a mounted application keeps its own engine, also for those that are mounted on it", async () => {
    const inner = express().set("views", `${root}/board`).get("/", page);
    const board = express().engine("html", theirs).set("views", `${root}/board`).get("/", page).use("/in", inner);
    const app = application().use("/board", board).get("/", page);
    expect([await read(app, "/board"), await read(app, "/board/in"), await read(app)]).toEqual([
      "theirs 1",
      "theirs 1",
      "ours 1",
    ]);
    expect(await promisify(board.render).call(board, "page.html", { a: 2 })).toBe("theirs 2");
  });

  test("a mounted application keeps its own folder, with the engine that it inherits", async () => {
    const app = application().engine("html", theirs);
    expect(await read(app.use(express().set("views", `${root}/board`).get("/", page)))).toBe("theirs 1");
  });

  test("any other has the views in app.render, unless it has been given views of its own", async () => {
    const [plain, deep, own, ownDeep] = [express(), express(), application({ globals: { a: "own" } }), express()];
    application().use("/a", [plain, own]);
    plain.use(deep);
    own.use(ownDeep);
    deep.locals.a = "deep";
    const texts = [plain, deep, own, ownDeep].map((app) => promisify(app.render).call(app, "page"));
    expect(await Promise.all(texts)).toEqual(["ours ", "ours deep", "ours own", "ours own"]);
  });

  test.each([
    ["a page", [{}]],
    ["a stream", [{ stream: true }]],
    ["a callback", [{}, "callback"]],
  ])("%s has read its data when res.render returns", async (_, [options, callback]) => {
    const app = application({ contextProcessors: [() => ({})], csrfToken: () => "t" }).get("/", (_req, res) => {
      const s = { msg: "saved" };
      res.render("message", { s }, options, callback && ((_error, html) => res.send(html)));
      delete s.msg;
    });
    expect([await read(app), await read(app)]).toEqual(["saved/saved", "saved/saved"]);
  });

  test("a callback gets the blocks that htmx asks for", async () => {
    const app = application().get("/", (_req, res) =>
      res.render("list", {}, { htmx: "rows" }, (_error, html) => res.send(html)),
    );
    expect(await read(app, "/", { headers: { "HX-Request": "true", "HX-Target": "rows" } })).toBe("rows");
  });

  test("expressEngine is a plain engine", async () => {
    const app = express().set("views", `${root}/views`).set("view engine", "html");
    app.engine("html", expressEngine(new Views({ dirs: app.get("views") })));
    app.locals.b = "app";
    app.get("/", (_req, res) => res.render("plain", { a: "<" }));
    app.get("/request", (request, res) => res.render("plain", { request }));
    app.get("/broken", (_req, res) => res.render("tail", (error) => res.json(error instanceof ViewError)));
    expect([await read(app), await read(app, "/request?q=x"), await read(app, "/broken")]).toEqual([
      "ours &lt; app ",
      "ours  app x",
      "true",
    ]);
  });
});
