import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../tooling/commands/scratch.ts";
import { installProject, pack, run } from "./packed.ts";

/** One project is installed twice: with Nunjucks, and with the override from packed tarballs. */

const home = mkdtempSync(join(tmpdir(), "jingu-nunjucks-"));
const [theirs, ours] = [join(home, "theirs"), join(home, "ours")];
afterAll(() => rmSync(home, { recursive: true }));

const FILES = {
  "eleventy.config.mjs": `import { RenderPlugin } from "@11ty/eleventy";
    export default function (config) {
      const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
      config.addPlugin(RenderPlugin);
      config.addFilter("where", function (text) { return text + this.page.url; });
      config.addAsyncFilter("slow", (text) => later(text + "!"));
      config.addShortcode("year", function () { return "<time>" + this.page.fileSlug + "</time>"; });
      config.addAsyncShortcode("image", (name, { width }) => later("<img src=" + name + " width=" + width + ">"));
      config.addPairedShortcode("box", (content, kind) => "<div class=" + kind + ">" + content + "</div>");
      config.addPairedAsyncShortcode("card", (content) => later("<section>" + content + "</section>"));
      return { dir: { input: "site" }, markdownTemplateEngine: "njk" };
    }`,
  "site/_data/colours.json": '["red", "green & blue", "black"]',
  "site/_includes/base.njk":
    '<title>{{ title }}</title>{% include "./nav.njk" %}{% block main %}{{ content|safe }}{% endblock %}',
  "site/_includes/post.njk": '{% extends "base.njk" %}{% block main %}<article>{{ super() }}</article>{% endblock %}',
  "site/_includes/nav.njk":
    '{% from "macros.njk" import link %}{% for post in collections.post %}{{ link(post.url, post.data.title) }}{% endfor %}',
  "site/_includes/macros.njk": '{% macro link(url, text) %}<a href="{{ url }}">{{ text }}</a>{% endmacro %}',
  "site/_includes/note.md": "*{{ word }}*",
  "site/post.md":
    "---\nlayout: post.njk\ntags: post\nname: A <post>\neleventyComputed:\n  title: '{{ name }} at {{ page.url }}'\n---\n# {{ name|slow }}\n{% year %}",
  "site/colours.njk": `---\nlayout: base.njk\npagination: { data: colours, size: 2 }\npermalink: "colours/{{ pagination.pageNumber + 1 }}/"\n---
    {% asyncEach colour in pagination.items %}{{ colour|slow }} {{ colour|slugify }}{% endeach %}{{ pagination.href.next }}`,
  "site/index.njk": `---\nlayout: base.njk\ntitle: Home\n---
    {{ "at "|where }}{% box "wide" %}{% card %}{% image "a.png", width=3 %}{% endcard %}{% endbox %}
    {% setAsync "kept" %}{% image "b.png", width=4 %}{% endsetAsync %}{{ kept|safe }}
    {% renderTemplate "njk,md", { n: 2 } %}# {{ n * 2 }}{% endrenderTemplate %}
    {% renderFile "./site/_includes/note.md", { word: "hello" } %}`,
  "views/page.njk": '{% extends "layout.njk" %}{% block body %}{{ name|shout }}{% endblock %}',
  "views/layout.njk": "<main>{% block body %}{% endblock %}</main>",
  "dependants.mjs": `import { execFileSync } from "node:child_process";
    import { createRequire } from "node:module";
    import nunjucks from "nunjucks";
    import { Environment } from "nunjucks/src/environment.js";
    const require = createRequire(import.meta.url);
    const { SafeString } = require("nunjucks/src/runtime");
    for (const name of "compiler environment filters lexer lib loaders nodes object parser precompile runtime tests".split(" "))
      console.log(name, Object.keys(require("nunjucks/src/" + name)).filter((key) => key !== "printNodes").sort().join());
    const env = new Environment([]).addFilter("date", require("nunjucks-date-filter"));
    console.log(env.renderString("{{ day|date('YYYY') }}{{ a }}", { day: "2020-05-05", a: new SafeString("<") }));

    const script = execFileSync("node_modules/.bin/nunjucks-precompile", ["-i", "njk", "views"], { encoding: "utf8" });
    const window = {};
    new Function("window", script)(window);
    const precompiled = new Environment(new nunjucks.PrecompiledLoader(window.nunjucksPrecompiled));
    console.log(precompiled.addFilter("shout", (text) => text + "!").render("page.njk", { name: "<" }));

    // Egg patches lib.escape and runtime.memberLookup.
    const config = { nunjucks: { cache: true }, view: { root: ["views"] } };
    const Helper = class { escape(text) { return "(" + text + ")"; } };
    const loader = { getLoadUnits: () => [] };
    const egg = require("egg-view-nunjucks/lib/engine")({ config, Helper, loader, loggers: { coreLogger: { info() {} } } });
    console.log(egg.renderString("{{ a }} {{ b.constructor }}", { a: "<", b: { constructor: 1 } }));`,
  "servers.cjs": `const nunjucks = require("nunjucks");
    const shout = (env) => env.addFilter("shout", (text) => text + "!");
    (async () => {
      const app = require("express")().set("view engine", "njk");
      shout(nunjucks.configure("views", { express: app }));
      const server = app.get("/", (_, response) => response.render("page", { name: "<Express>" })).listen(0, "127.0.0.1");
      await require("node:events").once(server, "listening");
      console.log(await (await fetch("http://127.0.0.1:" + server.address().port)).text());
      server.close();
      const fastify = require("fastify")();
      fastify.register(require("@fastify/view"), { engine: { nunjucks }, templates: ["views"], options: { onConfigure: shout } });
      fastify.get("/", (_, reply) => reply.view("page.njk", { name: "<Fastify>" }));
      console.log((await fastify.inject("/")).body);
    })();`,
};

const TYPED = `import nunjucks, { type ConfigureOptions, Environment, type Extension, type ILoader, Loader, type LoaderSource, runtime } from "nunjucks";
  const options: ConfigureOptions = { autoescape: true, tags: { blockStart: "<%" }, web: { async: true } };
  const env: nunjucks.Environment = nunjucks.configure(["views"], options);
  env.addFilter("cut", (text, count) => new runtime.SafeString(text.slice(count))).addGlobal("a", 1);
  env.getGlobal("a").toFixed();
  env.on("load", (name, source) => name + source.src);
  env.render("a", {}, (error, text) => (error ? error.lineno : text?.length));
  env.getTemplate("a", true, (_, template) => template?.render().length);
  class Own extends Loader implements ILoader {
    getSource(path: string): LoaderSource { return { src: "", path, noCache: false }; }
  }
  const Made = Loader.extend({ getSource: (path: string) => ({ src: "", path, noCache: true }) });
  const tag: Extension = { tags: ["a"], parse: (parser, nodes) => new nodes.CallExtension(tag, "run", parser.parseSignature()) };
  new Environment([new Own(), new nunjucks.FileSystemLoader("a", { watch: true }), new nunjucks.WebLoader("/")]).addExtension("a", tag);
  const tags: string[] = env.getExtension("a").tags;
  const loader: ILoader = new Own();
  const path: string = loader.getSource("a").path;
  const error: nunjucks.lib.TemplateError = new nunjucks.lib.TemplateError("a", 1, 2);
  const text: string = nunjucks.compile("a", env).render({}) + new nunjucks.Template("a").render() + env.options.autoescape;
  export { error, Made, path, tags, text };`;

const install = (folder, manifest) => installProject(folder, manifest, { ...FILES, "typed.mts": TYPED });

beforeAll(() => {
  const dependencies = {
    "@11ty/eleventy": "^3.1.0",
    "@fastify/view": "^12",
    "egg-view-nunjucks": "^2.3.0",
    express: "^5",
    fastify: "^5",
    "nunjucks-date-filter": "^0.1.1",
  };
  install(theirs, { dependencies: { ...dependencies, "@types/nunjucks": "^3" } });
  const [jingu, nunjucks] = [pack(home, ROOT), pack(home, join(ROOT, "packages/jingu-nunjucks"))];
  install(ours, {
    dependencies: { ...dependencies, nunjucks, jingu },
    overrides: { nunjucks: "$nunjucks", jingu: "$jingu" },
  });
}, 600_000);

test("the override leaves no Nunjucks installed", () => {
  const { packages } = JSON.parse(readFileSync(join(ours, "package-lock.json"), "utf8"));
  const installed = Object.entries(packages).filter(([path]) => path.endsWith("node_modules/nunjucks"));
  expect(installed.map(([, { name }]) => name)).toEqual(["jingu-nunjucks"]);
});

test("Eleventy builds the same site", () => {
  const [expected, built] = [theirs, ours].map((folder) => {
    run(folder, process.execPath, "node_modules/@11ty/eleventy/cmd.cjs", "--quiet");
    const pages = readdirSync(join(folder, "_site"), { recursive: true }).filter((name) => name.endsWith(".html"));
    return Object.fromEntries(pages.map((name) => [name, readFileSync(join(folder, "_site", name), "utf8")]));
  });
  expect(Object.keys(expected)).toHaveLength(4);
  expect(expected["index.html"]).toContain("<h1>4</h1>");
  expect(built).toEqual(expected);
});

test("Express and @fastify/view render", () => {
  const expected = run(theirs, process.execPath, "servers.cjs");
  expect(expected).toBe("<main>&lt;Express&gt;!</main>\n<main>&lt;Fastify&gt;!</main>\n");
  expect(run(ours, process.execPath, "servers.cjs")).toBe(expected);
});

test("deep imports, patches and nunjucks-precompile work", () => {
  const expected = run(theirs, process.execPath, "dependants.mjs");
  expect(expected).toContain("2020<\n<main>&lt;!</main>\n(<) ");
  expect(run(ours, process.execPath, "dependants.mjs")).toBe(expected);
});

test("the entry that Eleventy 4 imports waits for promises", () => {
  const script = `import { Environment } from "nunjucks/index.js";
    new Environment([]).renderString("{{ f() }}", { f: async () => 1 }, (_, text) => console.log(text));`;
  expect(run(ours, process.execPath, "--input-type=module", "-e", script)).toBe("1\n");
});

test("code that was written for @types/nunjucks compiles", () => {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2023", "--types", "", "typed.mts"];
  for (const folder of [theirs, ours]) run(folder, join(ROOT, "node_modules/.bin/tsc"), ...flags);
});
