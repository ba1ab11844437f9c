import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FILTERS as DJANGO_FILTERS } from "../../../src/languages/django/filters/registry.ts";
import { LANGUAGES } from "../../../src/languages/index.ts";
import { ARROW_FILTERS, FILTERS, TESTS } from "../../../src/languages/jinja/library/registry.ts";
import * as nunjucks from "../../../src/languages/nunjucks/library/registry.ts";
import { MEMBER_TABLES } from "../../../src/python/methods/index.ts";
import { compile, expectErrors, fixtureProject, JINGU, makeProject, run } from "./project.ts";

test.for(LANGUAGES.map(({ name }) => name))(
  "tsc reports the mistakes of %s templates, and nothing else",
  { timeout: 60_000 },
  (language) => {
    const { folder, expected } = fixtureProject(language);
    expectErrors(compile(folder), expected);
  },
);

test("every built-in filter and test has a signature, and each of Python's members a type", () => {
  const records = [
    ...[FILTERS, ARROW_FILTERS, TESTS].flatMap(Object.entries),
    ...DJANGO_FILTERS,
    ...nunjucks.FILTERS,
    ...nunjucks.TESTS,
  ];
  expect(records.filter(([, { type }]) => !type).map(([name]) => name)).toEqual([]);

  const prelude = readFileSync(new URL("../../../src/python/prelude.ts", import.meta.url), "utf8");
  const members = ["str", "list", "dict", "int", "float", "datetime"].flatMap((owner) =>
    Object.keys(MEMBER_TABLES[owner]()),
  );
  const isTyped = (name) => new RegExp(`"${name.replace(/^is(?!o|_)/, "")}"|\\b${name}[(:]`).test(prelude);
  expect(members.filter((name) => !name.startsWith("_") && !isTyped(name))).toEqual([]);
});

test("the application's data must meet a declaration", { timeout: 60_000 }, () => {
  const page = '{#import type { User } from "../models.js" #}\r\n{#def user: User | null, n: int, note?: str #}\r\n';
  const folder = makeProject({
    "templates/page.html": `\ufeff${page}😀{% block count %}{{ n }}{% endblock %}{{ user.name if user }}\r\n😀{{ n.x }}`,
    "templates/wide.html": Buffer.from(`\ufeff${page}{{ n.y }}`, "utf16le"),
    "main.ts": `import { Environment } from "jingu";
      import { Views } from "jingu/web";
      import type { User } from "./models.js";
      declare module "jingu" { interface TemplateRoutes { home: string } }
      declare const user: User;
      const [page, views] = [new Environment().getTemplate("page.html"), new Views({})];
      page.render({ user, n: 1, extra: true });
      page.renderAsync({ user: Promise.resolve(null), n: 1, note: undefined });
      page.renderBlock("count", { n: 1 });
      views.render("page.html", { n: 1 }, { blocks: ["count"] });
      views.urlFor("home");
      page.render({ user: false, n: 1 });
      page.render({ user: { name: "Ada" }, n: 1 });
      page.render({ user });
      page.render({ user: Promise.resolve(user), n: 1 });
      page.renderBlock("count", { n: "1" });
      views.render("page.html", { user, n: 1 }, { blocks: ["cont"] });
      views.render("page.html", { user, n: 1, note: 2 });
      views.urlFor("hom");`,
  });
  expect(run(folder, JINGU, "types", "templates", "-o", "generated/templates.d.ts").stderr).toBe("");
  const errors = compile(folder);
  const lines = [12, 13, 14, 15, 16, 17, 18, 19].map((line) => `main.ts:${line}`);
  expect(Object.keys(errors)).toEqual([...lines, "templates/page.html:4", "templates/wide.html:3"]);
  expect(errors["templates/page.html:4"]).toContain("(4,8)");
});

test("inferred types hold what a layout reads only once", () => {
  const pages = ["a", "b", "c"].map((name) => [
    `templates/${name}.html`,
    `{% extends "layout.html" %}{% block main %}{{ user.${name} }}{% endblock %}`,
  ]);
  const layout =
    "{{ site.name }}{{ site.logo }}{{ user.name }}{{ user.email }}{{ user.photo }}{% block main %}{% endblock %}";
  const folder = makeProject({ ...Object.fromEntries(pages), "templates/layout.html": layout });
  const { stdout } = run(folder, JINGU, "types", "templates");
  expect(stdout.match(/\b(logo|email):/g)).toHaveLength(2);
});

test("check knows the declared names without a compiler", () => {
  const folder = makeProject({ "templates/a.html": "{#def user: User, rows Row #}{{ usr }}{{ site }}" });
  const problems = JSON.parse(run(folder, JINGU, "check", "templates", "--format", "json").stdout);
  expect(problems.map(({ message }) => message)).toEqual([
    "expected ':' or ',' after 'rows'",
    "'usr' is not declared. Did you mean 'user'?",
  ]);
});
