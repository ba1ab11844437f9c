import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FILTERS as DJANGO_FILTERS } from "../../../src/languages/django/filters/registry.ts";
import { ARROW_FILTERS, FILTERS, TESTS } from "../../../src/languages/jinja/library/registry.ts";
import * as nunjucks from "../../../src/languages/nunjucks/library/registry.ts";
import { MEMBER_TABLES } from "../../../src/python/methods/index.ts";
import { compile, expectErrors, fixtureProject, JINGU, makeProject, run } from "./project.ts";

// test/e2e/typed-templates.test.ts has the other languages.
test("tsc reports the mistakes of Jinja templates, and nothing else", { timeout: 120_000 }, () => {
  const { folder, expected } = fixtureProject("jinja");
  expectErrors(compile(folder), expected);
});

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
