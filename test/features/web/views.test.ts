import fs, { rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  DictLoader,
  Environment,
  FunctionLoader,
  SecurityError,
  StrictUndefined,
  TemplateNotFound,
  TemplatesNotFound,
} from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { Views } from "jingu/web";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Views as PortableViews } from "../../../src/features/web/index.ts";
import { after, folderWith, gate, joined } from "./support.ts";

function folder(files) {
  const path = folderWith(files);
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

const viewsOf = (templates, options) => new Views({ loader: new DictLoader(templates), ...options });

describe("look-up", () => {
  test("goes through dirs, then appDirs, then the loader", async () => {
    const root = folder({ "site/a": "site", "one/a": "one", "one/b": "one", "two/b": "two", "two/c": "two" });
    const views = new Views({
      dirs: pathToFileURL(`${root}/site`),
      appDirs: [`${root}/none`, `${root}/one`, `${root}/two`],
      loader: new DictLoader({ c: "loader", d: "loader" }),
    });
    expect(await Promise.all([..."abcd"].map((name) => views.render(name)))).toEqual(["site", "one", "two", "loader"]);
    expect(await views.render(["x", "c", "a"])).toBe("two");
    expect(views.environment.listTemplates()).toEqual([..."abcd"]);
  });

  test("says where it looked", async () => {
    const root = folder({});
    const views = new Views({ dirs: [root] });
    await expect(views.render(["a", "b"])).rejects.toBeInstanceOf(TemplatesNotFound);
    await expect(views.render("a")).rejects.toMatchObject({
      name: "TemplateNotFound",
      tried: [{ backend: "jingu", loader: "FileSystemLoader", place: join(root, "a") }],
    });
    await expect(new Views().render("a")).rejects.toThrow("has no loader");
  });

  test("a broken template is an error, and no reason to try the next name", async () => {
    const views = viewsOf({ syntax: "{% if %}", including: "{% include 'none' %}", good: "good" });
    await expect(views.render(["syntax", "good"])).rejects.toMatchObject({ name: "TemplateSyntaxError" });
    await expect(views.render(["including", "good"])).rejects.toThrow("'none' not found");
  });

  test.each(["../secret", "a/../../secret", "..\\secret", "a\0", "C:/secret"])("no backend sees %j", async (name) => {
    const getTemplate = vi.fn();
    const root = folder({ secret: "secret", "views/a/b": "" });
    const views = new Views({ dirs: `${root}/views`, backends: [{ name: "other", getTemplate }] });
    await expect(views.render(name)).rejects.toThrow("cannot leave the template folders");
    expect(getTemplate).not.toHaveBeenCalled();
  });

  test("waits for an async loader", async () => {
    const sources = { page: "{% extends 'base' %}{% block a %}A{% endblock %}", base: "<{% block a %}{% endblock %}>" };
    const views = new Views({ loader: new FunctionLoader((name) => after(1, sources[name] ?? null)) });
    expect(await joined(views.stream(["none", "page"]))).toBe("<A>");
  });
});

describe("debug", () => {
  test("reloads templates, and gives the same text as production", async () => {
    const root = folder({ "a.html": "{{ name }}" });
    const [debug, production] = [new Views({ dirs: root, debug: true }), new Views({ dirs: root })];
    const both = () => Promise.all([debug, production].map((views) => views.render(["first.html", "a.html"])));
    expect(await both()).toEqual(["", ""]);
    writeFileSync(`${root}/a.html`, "changed");
    expect(await both()).toEqual(["changed", ""]);
    writeFileSync(`${root}/first.html`, "first");
    expect(await both()).toEqual(["first", ""]);
    production.clearCache();
    expect(await both()).toEqual(["first", "first"]);
  });

  test("without it, a cached view makes no file-system call, whatever it misses on the way", async () => {
    const root = folder({
      base: "{% block a %}{% endblock %}{% include 'ad' ignore missing %}",
      page: "{% extends 'base' %}",
    });
    const spies = [vi.spyOn(fs, "statSync"), vi.spyOn(fs, "readFileSync"), vi.spyOn(fs.realpathSync, "native")];
    syncBuiltinESMExports();
    onTestFinished(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });
    const views = new Views({ dirs: root });
    const calls = async () => {
      vi.clearAllMocks();
      await views.render(["none", "page"]);
      await joined(views.stream("page", {}, { request: { csrfToken: () => "t" } }));
      return spies.flatMap((spy) => spy.mock.calls).length;
    };
    expect(await calls()).toBeGreaterThan(0);
    expect(await calls()).toBe(0);
  });

  test("without it, a view that failed for want of its file is found once the file is there", async () => {
    const root = folder({});
    const views = new Views({ dirs: root });
    await expect(views.render("new")).rejects.toBeInstanceOf(TemplateNotFound);
    writeFileSync(`${root}/new`, "new");
    expect(await views.render("new")).toBe("new");
  });
});

describe("the environment", () => {
  test.each([
    ["a.html", "&lt;"],
    ["a", "&lt;"],
    ["a.njk", "&lt;"],
    ["a.txt.html", "&lt;"],
    ["a.SVG.j2", "&lt;"],
    ["a.txt", "<"],
    ["a.json.jinja", "<"],
  ])("%s prints %s", async (name, expected) => {
    expect(await viewsOf({ [name]: "{{ '<' }}" }).render(name)).toBe(expected);
  });

  test("strings are escaped, and options are passed on", async () => {
    expect(await new Views().renderString("{{ x }}", { x: "<" })).toBe("&lt;");
    const views = new Views({ autoescape: false, undefined: StrictUndefined, debug: true, extensions: ["do"] });
    expect(await views.renderString("{% do 1 %}{{ x }}", { x: "<" })).toBe("<");
    await expect(views.renderString("{{ x }}")).rejects.toThrow("'x' is undefined");
  });

  test("a ready one is used and not changed", async () => {
    const environment = new Environment({
      loader: new DictLoader({ a: "{{ config|twice }}" }),
      globals: { config: "<" },
    });
    const views = new Views({ environment, dirs: folder({ b: "{% include 'a' %}" }) });
    environment.addFilter("twice", (text) => text + text);
    expect(await views.render("b")).toBe("&lt;&lt;");
    expect([environment.getTemplate("a").render(), environment.globals.has("url_for")]).toEqual(["<<", false]);
  });

  test("a sandbox stays one", async () => {
    const views = new Views({ environment: new SandboxedEnvironment(), routes: { home: "/" } });
    const request = { csrfToken: () => "t" };
    const source = "{{ url_for('home') }}{{ csrf_token() }}{{ csrf_token }}{{ get_flashed_messages() }}";
    expect(await views.renderString(source, {}, { request })).toBe("/tt[]");
    const user = new (class {
      _secret = {};
    })();
    await expect(views.renderString("{{ user._secret.x }}", { user })).rejects.toBeInstanceOf(SecurityError);
  });

  test("imported macros see config and url_for", async () => {
    const templates = {
      macros: "{% macro link() %}{{ config.name }} {{ url_for('post', id=1) }}{% endmacro %}",
      page: "{% import 'macros' as m %}{{ m.link() }}",
    };
    const views = viewsOf(templates, { config: { name: "CallSite" }, routes: { post: "/posts/:id" } });
    expect(await views.render("page")).toBe("CallSite /posts/1");
  });

  test.each([
    [() => new PortableViews({ dirs: ["x"] }), "need Node's file system"],
    [() => new Views({ debug: "false" }), "debug must be true or false"],
    [() => new Views({ contextProcessors: [{}] }), "a list of functions"],
    [() => new Views({ backends: [{ name: "x" }] }), "getTemplate"],
    [() => new Views({ backends: [{ name: "jingu", getTemplate() {} }] }), "two backends"],
    [() => new Views({ baseUrl: "example.com" }), "baseUrl must be like"],
    [() => viewsOf({}).render({ a: 1 }), "name must be a string"],
    [() => viewsOf({ a: "" }).render("a", "text"), "the context must be an object"],
    [() => viewsOf({ a: "" }).render("a", { RENDER_BLOCKS: 1 }), "the name of a block"],
    [() => viewsOf({ a: "" }, { contextProcessors: [() => "x"] }).render("a"), "context processor"],
    [() => viewsOf({ a: "" }).render("a", {}, { using: "jinja" }), "no backend 'jinja'"],
  ])("refuses %s", async (attempt, message) => {
    await expect(async () => attempt()).rejects.toThrow(message);
  });
});

describe("the context", () => {
  test("processors get the request, later ones win, and the view wins over all", async () => {
    const contextProcessors = [(request) => after(5, { a: request.id, b: 1, c: 1 }), () => ({ b: 2, c: 2 }), () => {}];
    const views = new Views({ contextProcessors });
    expect(await views.renderString("{{ a }}{{ b }}{{ c }}", { c: 3 }, { request: { id: 9 } })).toBe("923");
    expect(await views.renderString("{{ a }}{{ b }}{{ request is defined }}")).toBe("2False");
  });

  test("it may be a Map or an instance, is not changed, and its getters stay lazy", async () => {
    class Page {
      #title = "T";
      get title() {
        return this.#title;
      }
      get unused() {
        throw new Error("read");
      }
      shout() {
        return `${this.#title}!`;
      }
    }
    const views = new Views({ contextProcessors: [() => new Map([["extra", "E"]])] });
    const source = "{{ title }}{{ shout() }}{{ extra }}{{ constructor }}";
    expect(await views.renderString(source, Object.freeze(new Page()))).toBe("TT!E");
    expect(await views.renderString("{{ a }}{{ b }}", JSON.parse('{"a": 1, "__proto__": {"b": 2}}'))).toBe("1");
  });

  test("one object can serve renders that overlap", async () => {
    const views = viewsOf({ a: "{{ user }}" });
    const context = {};
    const pages = ["ada", "bob"].map((user) => views.render("a", Object.assign(context, { user })));
    expect(await Promise.all(pages)).toEqual(["ada", "bob"]);
  });

  test("data that fails early or is never read is no unhandled rejection", async () => {
    const failing = () => Promise.reject(new Error("down"));
    const views = viewsOf(
      { a: "{{ slow }}{{ early }}" },
      { contextProcessors: [() => ({ other: failing() }), () => after(5)] },
    );
    const unhandled = vi.fn();
    process.on("unhandledRejection", unhandled);
    onTestFinished(() => void process.off("unhandledRejection", unhandled));
    await expect(joined(views.stream("a", { slow: after(20), early: failing(), unread: failing() }))).rejects.toThrow(
      "down",
    );
    expect(unhandled).not.toHaveBeenCalled();
  });

  test("blocks outrank RENDER_BLOCKS, and none means the page", async () => {
    const views = viewsOf({ a: "<{% block x %}X{% endblock %}{% block y %}Y{% endblock %}>" });
    const choices = [undefined, ["y", "x"], []];
    const pages = choices.map((blocks) => views.render("a", { RENDER_BLOCKS: "y" }, { blocks }));
    expect(await Promise.all(pages)).toEqual(["Y", "YX", "<XY>"]);
  });

  test("a signal ends a render, and cancelling ends a stream", async () => {
    const views = viewsOf({ a: "head{{ slow }}" });
    const context = { slow: gate().promise };
    await expect(views.render("a", context, { signal: AbortSignal.timeout(5) })).rejects.toThrow("timeout");
    const reader = views.stream("a", context).toReadableStream().getReader();
    await reader.read();
    const waiting = reader.read();
    await reader.cancel();
    expect((await waiting).done).toBe(true);
  });
});

describe("backends", () => {
  const engine = (name, has) => ({
    name,
    getTemplate: async (wanted) =>
      has.includes(wanted)
        ? { render: (context) => `${name}:${wanted}${context.x ?? ""}`, filename: `/${wanted}` }
        : null,
  });
  const templates = { a: "jingu:a", c: "jingu:c" };

  test("each name is tried with each backend in order, Jingu first", async () => {
    const views = viewsOf(templates, { backends: [engine("one", "ab"), engine("two", "bd")] });
    const pages = ["a", "b", "d", ["d", "c"], "/b"].map((names) => views.render(names));
    expect(await Promise.all(pages)).toEqual(["jingu:a", "one:b", "two:d", "two:d", "one:b"]);
    expect(await views.render("b", { x: 1 }, { using: "two" })).toBe("two:b1");
    expect(await joined(views.stream("b"))).toBe("one:b");
    expect(await viewsOf(templates, { backends: [engine("one", "a"), "jingu"] }).render("a")).toBe("one:a");
    await expect(views.render("b", {}, { blocks: "x" })).rejects.toThrow("'one' cannot render blocks");
  });

  test("one may say where it looked, and any other error ends the search", async () => {
    const failing = (error) => viewsOf({}, { backends: [{ name: "db", getTemplate: () => Promise.reject(error) }] });
    const place = { loader: "Table", place: "pages" };
    const { tried } = await failing(new TemplateNotFound("a", [place]))
      .render("a")
      .catch((error) => error);
    expect(tried.at(-1)).toEqual({ backend: "db", ...place });
    await expect(failing(new Error("down")).render(["a", "b"])).rejects.toThrow("down");
  });

  test("one gets what Jingu's templates get, also for a string", async () => {
    const render = ({ config, url_for, csrf_token, site }, request) =>
      `${config.n} ${url_for("/a")} ${csrf_token} ${site} ${request.id}`;
    const backends = [engine("bare", ""), { ...engine("full", ""), fromString: () => ({ render }) }];
    const views = new Views({
      backends,
      config: { n: 1 },
      csrfToken: () => "t",
      contextProcessors: [() => ({ site: "s" })],
    });
    expect(await views.renderString("", {}, { using: "full", request: { id: 7 } })).toBe("1 /a t s 7");
    await expect(views.renderString("", {}, { using: "bare" })).rejects.toThrow("'bare' has no fromString");
  });
});

test("each render is announced once", async () => {
  const root = folder({ "a.html": "{% block x %}{{ slow }}{% endblock %}", "bad.html": "{{ a.b }}" });
  const views = new Views({ dirs: root });
  const events = [];
  const stop = views.onRender((event) => events.push(event));
  const request = {};
  await views.render(["none", "a.html"], { slow: after(30), n: 1 }, { request });
  await joined(views.stream("a.html", {}, { blocks: "x" }));
  await views.renderString("");
  await views.render("bad.html").catch(() => {});
  stop();
  await views.render("a.html");
  const origin = { name: join(root, "a.html"), templateName: "a.html", loaderName: "FileSystemLoader" };
  expect(events).toMatchObject([
    { template: "a.html", origin, backend: "jingu", blocks: [], context: { n: 1 }, request, error: undefined },
    { template: "a.html", blocks: ["x"] },
    { template: undefined, origin: { name: "<template>" } },
    { template: "bad.html", error: { name: "UndefinedError" } },
  ]);
  expect(events[0].durationMs).toBeGreaterThan(0);
});
