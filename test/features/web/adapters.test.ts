import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect, constants } from "node:http2";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import fastifyView from "@fastify/view";
import { Eta } from "eta";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { MemoryStore, sessionMiddleware } from "hono-sessions";
import { DictLoader } from "jingu";
import { expressViews } from "jingu/express";
import { fastifyViews } from "jingu/fastify";
import { honoViews } from "jingu/hono";
import { ViewError, Views } from "jingu/web";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { gate } from "./support.ts";

const loader = new DictLoader({
  "ranks.html": "{{ a }}{{ b }}{{ c }}{{ d }}",
  "note.txt": "{{ a }}",
  "ranks.njk": "njk",
  "mixed.html": "{{ settings }} {{ _locals is defined }} {{ cache is defined }}",
  "slow.html": "head{{ slow }}",
  "session.html": "{{ session.user }} {{ session.get('error') }} {{ session.error }} {{ csrf_token }}",
});

describe("Express", () => {
  function application(options) {
    const app = express().set("env", "test");
    expressViews(app, new Views({ loader, ...options }));
    return app;
  }

  async function visit(app, path = "/", init = {}) {
    const server = app.listen(0, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, "listening");
    return fetch(`http://127.0.0.1:${server.address().port}${path}`, init);
  }
  const read = async (...args) => (await visit(...args)).text();

  test("app.locals, processors, res.locals and the view's values rank in that order", async () => {
    const app = application({ contextProcessors: [() => ({ b: "p", c: "p", d: "p" })] });
    Object.assign(app.locals, { a: "a", b: "a", c: "a", d: "a" });
    app.get("/", (_req, res) => {
      Object.assign(res.locals, { c: "r", d: "r" });
      res.render("ranks.html", Object.freeze({ d: "v" }));
    });
    expect(await read(app)).toBe("aprv");
    expect(await promisify(app.render).call(app, "ranks")).toBe("appp");
  });

  test("its settings stay out of the context", async () => {
    const app = application({ globals: { settings: "mine" } }).get("/", (_req, res) => res.render("mixed"));
    expect(await read(app)).toBe("mine False False");
  });

  test("a mounted application has the views, with its own locals and view engine", async () => {
    const inner = express().set("view engine", "njk");
    inner.locals.a = "inner";
    inner.get("/:name", (req, res) => res.render(req.params.name));
    const app = application().use("/in", inner);
    expect([await read(app, "/in/ranks"), await read(app, "/in/ranks.html")]).toEqual(["njk", "inner"]);
  });

  test("a callback gets the text or the error, and nothing is sent for it", async () => {
    const app = application({ debug: true }).get("/:name", (req, res) =>
      res.render(req.params.name, (error, html) => res.json([error instanceof ViewError, html])),
    );
    expect([await read(app, "/ranks.njk"), await read(app, "/none")]).toEqual(['[false,"njk"]', "[true,null]"]);
  });

  test("an error handler can render, and a page has an ETag", async () => {
    const app = application().get("/", (_req, res) => res.render("none.html"));
    app.use((error, _req, res, _next) => res.status(404).render("ranks", { a: error.cause.name }));
    const response = await visit(app);
    expect([response.status, await response.text(), response.headers.has("etag")]).toEqual([
      404,
      "TemplateNotFound",
      true,
    ]);
  });

  test("an error handler that ends the response cannot make half a stream whole", async () => {
    const slow = gate();
    const app = application().get("/", (_req, res) => res.render("slow", { slow: slow.promise }, { stream: true }));
    const errors = [];
    app.use((error, _req, res, _next) => errors.push(error.cause.message) && res.end("sorry"));
    const response = await visit(app);
    slow.fail(new Error("down"));
    await expect(response.text()).rejects.toThrow("terminated");
    expect(errors).toEqual(["down"]);
  });
});

test("Fastify: a handler need not be async, a child plugin has the views, and locals are per reply", async () => {
  const app = Fastify().register(fastifyViews, { views: new Views({ loader }) });
  app.register(async (child) => {
    child.get("/", (_request, reply) => void reply.view("ranks.html"));
    child.get("/set", (_request, reply) =>
      Object.assign(reply, { locals: { a: 1 } }).view("ranks.html", {}, { stream: true }),
    );
  });
  expect([(await app.inject("/set")).body, (await app.inject("/")).body]).toEqual(["1", ""]);
});

describe("Fastify, registered", () => {
  const viewsWith = (a) => new Views({ loader, globals: { a } });
  const serve = (scope, path, method = "view") =>
    scope.get(path, (_request, reply) => Object.assign(reply.locals, { b: "!" }) && reply[method]("ranks.html"));
  const bodies = (app, ...paths) => Promise.all(paths.map(async (path) => (await app.inject(path)).body));
  const other = { engine: { eta: new Eta() } };

  test("again in a child scope", async () => {
    const app = Fastify().register(fastifyViews, { views: viewsWith("outer") });
    app.register(async (child) => void serve(child.register(fastifyViews, { views: viewsWith("inner") }), "/in"));
    expect(await bodies(serve(app, "/"), "/", "/in")).toEqual(["outer!", "inner!"]);
  });

  test("after @fastify/view, under another name or in a child scope", async () => {
    const app = Fastify().register(fastifyView, other);
    app.register(fastifyViews, { views: viewsWith("named"), propertyName: "page" });
    app.register(async (child) => void serve(child.register(fastifyViews, { views: viewsWith("inner") }), "/in"));
    app.get("/eta", (_request, reply) => reply.view(() => "eta"));
    expect(await bodies(serve(app, "/", "page"), "/", "/in", "/eta")).toEqual(["named!", "inner!", "eta"]);
  });

  test("before @fastify/view", async () => {
    const app = Fastify().register(fastifyViews, { views: viewsWith("a") });
    expect(await bodies(serve(app.register(fastifyView, { ...other, propertyName: "eta" }), "/"), "/")).toEqual(["a!"]);
  });

  test("under a name that is taken", async () => {
    const app = Fastify().register(fastifyView, other).register(fastifyViews, { views: new Views() });
    await expect(app.ready()).rejects.toThrow("'propertyName'");
  });
});

describe("Hono: an earlier answer does not give a view its type", () => {
  const typeOf = async (app) => (await app.request("/")).headers.get("content-type");
  const application = () => new Hono().use(honoViews(new Views({ loader })));
  const replacing = (work) => async (c, next) => {
    await next();
    c.res = await work(c);
  };

  test("an error page after c.json", async () => {
    const app = application().use(replacing(() => Promise.reject(new Error("late"))));
    app.get("/", (c) => c.json({})).onError((_error, c) => c.render("ranks.html"));
    expect(await typeOf(app)).toBe("text/html; charset=utf-8");
  });

  test("an error page after a route has chosen a type", async () => {
    const app = application().get("/", (c) => c.header("Content-Type", "text/csv") ?? Promise.reject(new Error("no")));
    expect(await typeOf(app.onError((_error, c) => c.render("ranks.html")))).toBe("text/html; charset=utf-8");
  });

  test("text after c.html, or after another view", async () => {
    const replaced = application().use(replacing((c) => c.render("note.txt")));
    const apps = [
      replaced.get("/", (c) => c.html("<p>")),
      application().get("/", (c) => c.header("X-A", "a") ?? (c.html("<p>") && c.render("note.txt"))),
      application().get("/", (c) => c.render("ranks.html").then(() => c.render("note.txt"))),
    ];
    expect(await Promise.all(apps.map(typeOf))).toEqual(Array(3).fill("text/plain; charset=utf-8"));
  });

  test("but a type that is set after it holds", async () => {
    const app = application().use(replacing((c) => c.header("content-type", "text/x-a") ?? c.render("note.txt")));
    expect(await typeOf(app.get("/", (c) => c.json({})))).toBe("text/x-a");
  });
});

test("Fastify over HTTP/2: an error after the first byte resets the stream as an error", async () => {
  const slow = gate();
  const app = Fastify({ http2: true }).register(fastifyViews, { views: new Views({ loader }) });
  app.get("/", (_request, reply) => reply.view("slow.html", { slow: slow.promise }, { stream: true }));
  const client = connect(await app.listen({ port: 0, host: "127.0.0.1" }));
  onTestFinished(() => client.destroy() ?? app.close());
  const stream = client.request({ ":path": "/" }).on("error", () => {});
  await once(stream, "data");
  slow.fail(new Error("down"));
  await new Promise((resolve) => stream.on("close", resolve));
  expect(stream.rstCode).toBe(constants.NGHTTP2_INTERNAL_ERROR);
});

test("Hono: the values of hono-sessions read as attributes, and a token may be a string", async () => {
  const app = new Hono().use(honoViews(new Views({ loader })), sessionMiddleware({ store: new MemoryStore() }));
  app.get("/", (c) => {
    c.var.session.set("user", "ada");
    c.var.session.flash("error", "bad");
    c.set("csrfToken", "t");
    return c.render("session.html");
  });
  expect(await (await app.request("/")).text()).toBe("ada bad bad t");
});

test("Hono: the error that breaks off a stream is logged", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const slow = gate();
  const app = new Hono().use(honoViews(new Views({ loader })));
  app.get("/", (c) => c.render("slow.html", { slow: slow.promise }, { stream: true }));
  const response = await app.request("/");
  slow.fail(new Error("down"));
  await expect(response.text()).rejects.toBeInstanceOf(ViewError);
  expect(logged.mock.calls).toEqual([[new Error("down")]]);
});

test("each adapter says that it wants the views, not their options", async () => {
  expect(() => expressViews(express(), { dirs: [] })).toThrow("new Views");
  expect(() => honoViews({ dirs: [] })).toThrow("new Views");
  await expect(Fastify().register(fastifyViews, { dirs: [] }).ready()).rejects.toThrow("new Views");
});

test("the built types accept good use and refuse bad", async () => {
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node".split(" ");
  const checking = promisify(execFile)("npx", ["tsc", ...flags, "test/features/web/typed-use.ts"], { cwd });
  expect((await checking.catch((failure) => failure)).stdout).toBe("");
  await checking;
});
