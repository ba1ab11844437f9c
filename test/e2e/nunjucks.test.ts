import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../tooling/commands/scratch.ts";

/** One project is installed twice: with Nunjucks, and with the override from packed tarballs. */

const home = mkdtempSync(join(tmpdir(), "jingu-nunjucks-"));
const [theirs, ours] = [join(home, "theirs"), join(home, "ours")];
afterAll(() => rmSync(home, { recursive: true }));

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|config_(local_)?prefix)|NODE_(PATH|ENV))/.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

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

function install(folder, manifest) {
  const files = { ...FILES, "typed.mts": TYPED, "package.json": JSON.stringify({ private: true, ...manifest }) };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "--ignore-scripts");
}

/** From a copy without scripts, since packing would build again under the other tests. */
function pack(folder, ...parts) {
  const copy = mkdtempSync(join(home, "package-"));
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  for (const part of parts) cpSync(join(folder, part), join(copy, part), { recursive: true });
  return `file:${join(copy, run(copy, "npm", "pack", "--silent").trim())}`;
}

beforeAll(() => {
  const dependencies = { "@11ty/eleventy": "^3.1.0", "@fastify/view": "^12", express: "^5", fastify: "^5" };
  install(theirs, { dependencies: { ...dependencies, "@types/nunjucks": "^3" } });
  const [jingu, nunjucks] = [
    pack(ROOT, "dist", "types"),
    pack(join(ROOT, "packages/jingu-nunjucks"), "index.cjs", "index.mjs", "index.d.mts"),
  ];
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

test("code that was written for @types/nunjucks compiles", () => {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2023", "--types", "", "typed.mts"];
  for (const folder of [theirs, ours]) run(folder, join(ROOT, "node_modules/.bin/tsc"), ...flags);
});
