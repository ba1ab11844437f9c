import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Catalogue, ChoiceLoader, DictLoader, FileSystemLoader, Library, TemplateNotFound } from "jingu/django";
import { RuntimeEnvironment } from "jingu/runtime";
import { expect, test } from "vitest";
import { scratch } from "../../core/loaders/scratch.ts";
import { project } from "../../features/precompile/project.ts";
import { django, render } from "./support.ts";

const templates = {
  base: "<{% block title %}T{% endblock %}>{% block body %}{% endblock %}",
  page: '{% extends "base" %}{% partialdef title %}no block{% endpartialdef %}{% block body %}{% for x in xs %}{% partialdef row inline %}[{{ x }}]{% endpartialdef %}{% endfor %}{% endblock %}',
};

test("renders blocks and partials alone", async () => {
  const env = django({ templates });
  const page = env.getTemplate("page");
  expect(page.render({ xs: [1, 2] })).toBe("<T>[1][2]");
  expect(page.renderBlock(["body", "row"], { xs: [1], x: 9 })).toBe("[1][9]");
  expect(await page.renderBlockAsync("row", { x: Promise.resolve(3) })).toBe("[3]");
  expect(env.getTemplate("page#row").render({ x: 4 })).toBe("[4]");
  expect(await (await env.selectTemplateAsync(["none#row", "page#row"])).renderAsync({ x: 5 })).toBe("[5]");
  expect(() => env.getTemplate("page#rows")).toThrow(TemplateNotFound);
  expect(() => page.renderBlock("rows")).toThrow("no block 'rows'");
});

test("a template can extend the one that it hides", () => {
  const override = (mark) => `{% extends "a.html" %}{% block b %}${mark}{{ block.super }}{% endblock %}`;
  const folder = scratch({ "site/a.html": override("2"), "app/a.html": "({% block b %}3{% endblock %})" });
  const files = new FileSystemLoader([join(folder, "site"), join(folder, "app")]);
  const env = django({ loader: new ChoiceLoader([new DictLoader({ "a.html": override("1") }), files]) });
  expect([1, 2].map(() => env.getTemplate("a.html").render())).toEqual(["(123)", "(123)"]);
});

test("a hot template keeps its cycles as it moves to the compiler", () => {
  const source = '{% for x in xs %}{% block b %}{% cycle "a" "b" "c" %}{% endblock %}{% endfor %}';
  expect(render(source, { xs: Array(3000).fill(0) })).toBe("abc".repeat(1000));
});

test("an error shows its line and the chain of templates", () => {
  const env = django({ templates: { outer: 'a\n{% include "inner" %}', inner: "\n\n{{ x|default:y }}" } });
  expect(() => env.getTemplate("outer").render()).toThrow(
    /inner:3:14: 'y' is undefined[\s\S]*x\|default:y[\s\S]*from outer:2/,
  );
});

test("translates, and uses the formats of the language", () => {
  const de = new Catalogue({
    "100%% cotton": "100%% Baumwolle",
    "month\x04May": "Mai",
    March: "März",
    "%(n)s file": ["%(n)s Datei", "%(n)s Dateien"],
    "Hi %(name)s": "Hallo %(nmae)s",
  });
  const formats = { de: { DATE_FORMAT: "j. F Y", DECIMAL_SEPARATOR: ",", THOUSAND_SEPARATOR: "." } };
  const template = django({ translations: { de }, formats }).fromString(
    '{% load i18n %}{% translate "100% cotton" %}|{% translate "May" context "month" %}|' +
      "{% blocktranslate count n=2 %}{{ n }} file{% plural %}{{ n }} files{% endblocktranslate %}|" +
      '{% blocktranslate %}Hi {{ name }}{% endblocktranslate %}|{{ day|date }}|{{ 1234.5|floatformat:"2g" }}|' +
      '{% language "en" %}{{ 1.5 }} {{ _("March") }}{% endlanguage %}',
  );
  const context = { name: "A", day: new Date("2026-03-04") };
  expect(template.render(context, { locale: "de-AT" })).toBe(
    "100% Baumwolle|Mai|2 Dateien|Hi A|4. März 2026|1.234,50|1.5 March",
  );
  expect(template.render(context)).toBe("100% cotton|May|2 files|Hi A|March 4, 2026|1,234.50|1.5 March");
});

test("urls and staticUrl may be functions, and now is the clock", () => {
  const options = {
    urls: (name, args, keywords) => (name === "none" ? undefined : `/${name}/${args}${JSON.stringify(keywords)}`),
    staticUrl: (path) => `/assets/${path}?v=1&w=2`,
    now: () => new Date("2020-01-01T23:30:00Z"),
    timeZone: "Asia/Tokyo",
    autoescape: false,
  };
  const source =
    '{% load static %}{% url "a" 1 %} {% url "b" k="v" %} {% url "none" as u %}{% static "x.css" %} {% now "j H:i" %}';
  expect(render(source, {}, options)).toBe('/a/1{} /b/{"k":"v"} /assets/x.css?v=1&w=2 2 08:30');
});

test("cache keeps a fragment between renders, in the store that is named", () => {
  const other = new Map();
  const template = django({ caches: { other } }).fromString(
    '{% load cache %}{% cache 60 f key using="other" %}{{ x }}{% endcache %}',
  );
  expect(
    [
      { key: 1, x: "a" },
      { key: 1, x: "b" },
      { key: 2, x: "c" },
    ].map((context) => template.render(context)),
  ).toEqual(["a", "a", "c"]);
  expect(other.size).toBe(2);
});

test("a bytecode cache serves another environment", () => {
  const bytecodeCache = new Map();
  const texts = [1, 2].map(() =>
    django({ templates, bytecodeCache })
      .getTemplate("page")
      .render({ xs: [1] }),
  );
  expect([texts, bytecodeCache.size]).toEqual([["<T>[1]", "<T>[1]"], 2]);
});

test("precompiled modules run under RuntimeEnvironment where code cannot be generated", () => {
  const LIBRARY = `new Library().filter("shout", (text) => text + "!").tag("twice", (parser) => {
    const body = parser.parse(["endtwice"]);
    parser.deleteFirstToken();
    return { render: (context) => body.render(context).repeat(2) };
  })`;
  const main =
    '{% load own static %}{% include "page" %}{% twice %}{{ name.upper|shout|lower }}{% endtwice %} {% url "home" %} {% static "a b" %} {{ none }} {{ day|date:"H" }}';
  const folder = project({
    "build.mjs": `import { DictLoader, DjangoEnvironment, Library } from "jingu/django";
      const loader = new DictLoader(${JSON.stringify({ ...templates, main })});
      new DjangoEnvironment({ loader, libraries: { own: ${LIBRARY} } }).compileTemplates("templates.mjs");
      await import("./run.mjs");`,
    "run.mjs": `import { Library } from "jingu/django/runtime";
      import { RuntimeEnvironment } from "jingu/runtime";
      import templates from "./templates.mjs";
      const options = { urls: { home: "" }, staticUrl: "/s/", stringIfInvalid: "%s?", timeZone: "Asia/Tokyo" };
      const env = new RuntimeEnvironment(templates, { ...options, libraries: { own: ${LIBRARY} } });
      const context = { xs: [1], name: "Bo", day: new Date(0) };
      const main = env.getTemplate("main");
      console.log(main.render(context), await main.renderAsync(context), env.getTemplate("page#row").render({ x: 2 }));`,
  });
  const output = execFileSync(process.execPath, ["--disallow-code-generation-from-strings", "build.mjs"], {
    cwd: folder,
    encoding: "utf8",
  });
  const text = "<T>[1]bo!bo! / /s/a%20b none? 09";
  expect(output).toBe(`${text} ${text} [2]\n`);
});

test("RuntimeEnvironment refuses Jinja's options for Django's modules, and names a library that it lacks", async () => {
  const target = pathToFileURL(join(project(), "templates.mjs"));
  django({
    templates: { a: "{% load own %}{{ 1|f }}" },
    libraries: { own: new Library().filter("f", String) },
  }).compileTemplates(target);
  const modules = await import(target.href);
  expect(() => new RuntimeEnvironment(modules, { newlineSequence: "\n" })).toThrow("newlineSequence");
  expect(() => new RuntimeEnvironment(modules).getTemplate("a").render()).toThrow("no filter 'f' in 'own'");
});

test("a translation that equals its message is not passed over for the default language's", () => {
  const fr = { Page: "Page", "c\x04Menu": "Menu", image: ["image", "images"], "c\x04table": ["table", "tables"] };
  const de = {
    Page: "Seite",
    "c\x04Menu": "Karte",
    image: ["Bild", "Bilder"],
    "c\x04table": ["Tisch", "Tische"],
    Bird: "Vogel",
  };
  const french = new Catalogue(fr);
  const translations = { de: new Catalogue(de), fr: french, "fr-ca": new Catalogue({}, { fallback: french }) };
  const page = django({ translations, languageCode: "de" }).fromString(
    '{% load i18n %}{% translate "Page" %} {{ _("Page") }} {% translate "Menu" context "c" %} ' +
      "{% blocktranslate count n=2 %}image{% plural %}images{% endblocktranslate %} " +
      '{% blocktranslate count n=1 context "c" %}table{% plural %}tables{% endblocktranslate %} {% translate "Bird" %}',
  );
  for (const locale of ["fr", "fr-CA"]) expect(page.render({}, { locale })).toBe("Page Page Menu images table Vogel");
});

test.each([
  ...[
    "^about/$",
    "^about/",
    "about/$",
    "(?P<id>[0-9]+)/",
    "a/(\\d+)/",
    "a/[a-z]+/",
    "a/.*",
    "about/?",
    /about/,
    { a: "a/" },
  ],
  ...[
    "/users/:id",
    "users/{id}/",
    "files/*path",
    "a/<int:id/",
    "a/<int: id>/",
    "<a>/<a>/",
    "https://a.test/",
    "a/?b=1",
  ],
])("urls refuses %s", (pattern) => {
  expect(() => django({ urls: { about: ["fine/", pattern] } })).toThrow(/the URL 'about' is .* no path\(\) pattern/);
});

test("urls takes the signs that a path may hold", () => {
  const urls = { a: "c++/Tit_(bird)/v1:batch/$5/@<name>.json" };
  expect(render('{% url "a" "b" %}', {}, { urls })).toBe("/c++/Tit_(bird)/v1:batch/$5/@b.json");
});
