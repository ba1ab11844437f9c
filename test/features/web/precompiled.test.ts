import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Catalogue, DictLoader, Environment } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { RuntimeEnvironment } from "jingu/runtime";
import { Views } from "jingu/web";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";
import { joined } from "./support.ts";

// The modules import the package by its name.
const folder = mkdtempSync("test/features/web/fixtures/.compiled-");
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;
async function compiled(Kind, templates, options = {}) {
  const file = join(process.cwd(), folder, `${count++}.mjs`);
  new Kind({ loader: new DictLoader(templates), contextualEscaping: true, ...options }).compileTemplates(file);
  return await import(file);
}

const TEMPLATES = {
  "layout.html": '<a href="{{ url_for("home") }}">{{ config.site }}</a>{% block body %}{% endblock %}',
  "page.html":
    '{% extends "layout.html" %}{% block body %}{{ _("Yes") }} {{ 1.5|numberformat }} ' +
    '{% block rows %}{{ request.args.get("q") }}{% endblock %}{% endblock %}',
  "flash.html": "{{ get_flashed_messages()|join }}",
};
const modules = await compiled(Environment, TEMPLATES, { extensions: ["i18n"] });
const OPTIONS = { routes: { home: "/" }, config: { site: "Shop" }, locale: () => "de" };

describe.each(Object.keys(FRAMEWORKS))("%s", (framework) => {
  test("the same routes run from precompiled templates", async () => {
    const environment = new RuntimeEnvironment(modules, { translations: { de: new Catalogue({ Yes: "Ja" }) } });
    const views = new Views({ environment, debug: true, ...OPTIONS });
    const route = ({ url }) => [["no.html", "page.html"], {}, { htmx: ["rows"], stream: url.includes("stream") }];
    const { origin, close } = await FRAMEWORKS[framework]({ views, route });
    onTestFinished(close);
    const get = async (path, headers = {}) => (await fetch(origin + path, { headers })).text();
    const page = '<a href="/">Shop</a>Ja 1,5 &lt;';
    expect([await get("/?q=<"), await get("/stream?q=<")]).toEqual([page, page]);
    expect(await get("/?q=a", { "HX-Request": "true", "HX-Target": "rows" })).toBe("a");
  });
});

test("a stream foresees the flash messages that a component shows", async () => {
  const templates = { "page.html": "<p>a</p><Flash />", "components/Flash.html": TEMPLATES["flash.html"] };
  const environment = new RuntimeEnvironment(await compiled(Environment, templates, { extensions: ["components"] }));
  const views = new Views({ environment, flashes: async () => ({ info: ["Hi"] }) });
  expect(await joined(views.stream("page.html", {}, { request: { url: "/" } }))).toBe("<p>a</p>Hi");
});

test("modules that are not escaped by place are refused, unless the views go without", async () => {
  const environment = new RuntimeEnvironment(
    await compiled(Environment, { "a.html": "a" }, { contextualEscaping: false }),
  );
  expect(() => new Views({ environment })).toThrow("'a.html' was precompiled without 'contextualEscaping'");
  expect(await new Views({ environment, contextualEscaping: false }).render("a.html")).toBe("a");
});

test("a stream takes the flash messages only if it shows them", async () => {
  const taken = [];
  const flashes = (request) => taken.push(request.url) && { info: ["Hi"] };
  const views = new Views({ environment: new RuntimeEnvironment(modules), flashes, ...OPTIONS });
  await joined(views.stream("page.html", {}, { request: { url: "/page" } }));
  expect(await joined(views.stream("flash.html", {}, { request: { url: "/flash" } }))).toBe("Hi");
  expect(taken).toEqual(["/flash"]);
});

test("the environment is not changed, and what is added to it later is seen", async () => {
  const templates = await compiled(Environment, { "a.html": "{{ config }} {{ x }} {{ 'a'|upper }}" });
  const environment = new RuntimeEnvironment(templates, { globals: { x: 1 } });
  const views = new Views({ environment, globals: { x: 2 } });
  expect(await views.render("a.html")).toBe("{} 2 A");
  environment.addFilter("upper", () => "B");
  expect(await views.render("a.html")).toBe("{} 2 B");
  views.environment.addFilter("upper", () => "C");
  expect([await views.render("a.html"), environment.getTemplate("a.html").render()]).toEqual(["{} 2 C", " 1 B"]);
});

test("Django's templates keep their rules, also as a further backend", async () => {
  const django = new RuntimeEnvironment(
    await compiled(DjangoEnvironment, {
      "d.html": '{% partialdef p %}{% url "home" %}{{ request.GET.q }}{% endpartialdef %}',
    }),
  );
  const request = { url: "/?q=a" };
  const both = new Views({ environment: new RuntimeEnvironment(modules), backends: [django], ...OPTIONS });
  expect(await both.render("d.html#p", {}, { request, using: "django" })).toBe("/a");
  expect(await new Views({ environment: django, ...OPTIONS }).render("d.html#p", {}, { request })).toBe("/a");
});

test("what needs a source is refused by name", async () => {
  const environment = new RuntimeEnvironment(modules);
  expect(() => new Views({ environment, dirs: ["templates"] })).toThrow(/'dirs'.*compiled already/);
  expect(() => new Views({ environment, trimBlocks: true })).toThrow(/'trimBlocks'.*compiled already/);
  await expect(new Views({ environment }).renderString("a")).rejects.toThrow("cannot render a string");
  const unescaped = new RuntimeEnvironment(await compiled(Environment, { "a.html": "" }, { autoescape: false }));
  expect(() => new Views({ environment: unescaped })).toThrow("without autoescaping");
});
