import { Library } from "jingu/django";
import { describe, expect, test } from "vitest";
import { ENVIRONMENTS, editing, LANGUAGES } from "./editor.ts";

function labels(...given) {
  const { editor, at } = editing(...given);
  return editor.completions(...at)?.items.map(({ label }) => label);
}

describe.each(LANGUAGES)("in %s", (language) => {
  test.each([
    ["{% ‸", ["if", "for", "block"], ["endif", "upper"]],
    ["{% if a %}{% for b in c %}{% e‸ %}", ["endfor"], ["endif"]],
    ["{% if a %}{% for b in c %}{% endfor %}\n{% ‸\n<p>", ["endif", "elif", "else"], ["endfor"]],
    ["{{ a|‸", ["upper", "default"], ["if", "a"]],
    ["{{ a|up‸ }}", ["upper"], []],
    ["{% for row in rows %}{{ ‸ }}{% endfor %}", ["row", "rows"], ["upper"]],
    ["{% for row in rows %}\r\n😀 {{ ‸\r\n", ["row"], []],
    ["{% for row in rows %}{% endfor %}{{ ‸ }}", ["rows"], ["row", "loop", "forloop"]],
    ["{{ user.name }}{{ user.address.city }}{{ other.id }}{{ user.‸ }}", ["name", "address"], ["city", "id"]],
    ["{{ user.address.city }}{% if user.address.c‸", ["city"], ["c"]],
    ["{% for a in x.rows %}{{ a.id }}{% endfor %}{% for b in x.rows %}{{ b.‸", ["id"], ["rows"]],
    ["{% if a ‸ %}", ["and", "not"], []],
    ["{% block side %}{% endblock ‸ %}", ["side"], []],
  ])("%j", (text, wanted, unwanted) => {
    const found = labels(language, text);
    expect(found).toEqual(expect.arrayContaining(wanted));
    expect(found.filter((label) => unwanted.includes(label))).toEqual([]);
  });

  test.each(["a‸", "{{ a }}‸", "{# {{ ‸ }} #}", "{‸{ a }}"])("offers nothing in %j", (text) => {
    expect(labels(language, text)).toBeUndefined();
  });

  test("the end of the innermost tag comes first", () => {
    expect(labels(language, "{% block a %}{% if b %}{% ‸ %}{% endblock %}")[0]).toBe("endif");
  });

  test("names of templates replace the whole string", () => {
    const { editor, at } = editing(language, { page: '{% include "parts/‸n" %}', "parts/nav": "" });
    expect(editor.completions(...at)).toMatchObject({ start: 12, end: 19, items: [{ label: "parts/nav" }] });
    expect(labels(language, { page: '{% extends "‸', base: "" })).toEqual(["base"]);
  });

  test("the ancestors' blocks that are not yet filled", () => {
    const files = {
      root: "{% block head %}{% endblock %}{% block body %}{% endblock %}",
      base: '{% extends "root" %}{% block body %}{% block main %}{% endblock %}{% endblock %}',
      page: '{% extends "base" %}{% block head %}{% endblock %}{% block ‸',
    };
    expect(labels(language, files)).toEqual(["body", "main"]);
  });

  test("fields from other templates, and variables from the one that includes it", () => {
    expect(labels(language, { page: "{{ user.‸ }}", other: "{{ user.email }}" })).toEqual(["email"]);
    const list = '{% for row in rows %}{% include "part" %}{% endfor %}';
    expect(labels(language, { part: "{{ ‸ }}", list })).toContain("row");
  });
});

describe.each(["jinja", "nunjucks"])("in %s", (language) => {
  const forms = "{% macro field(name, size=1) %}{% endmacro %}{% set _hidden = 1 %}";
  test.each([
    ['{% import "forms" as f %}{{ f.‸', ["field"]],
    ['{% from "forms" import ‸ %}', ["field"]],
    ['{% import "forms" as f %}{% block a %}{{ f.‸ }}{% endblock %}', ["field"]],
  ])("%j", (page, wanted) => expect(labels(language, { page, forms })).toEqual(wanted));

  test.each([
    ['{% from "forms" import field as f %}{{ f(1, ‸', "size="],
    ["{{ a is ‸", "odd"],
    ["{{ a is not d‸ }}", "defined"],
    ['{{ a|select("‸") }}', "odd"],
    ["{% for a in b %}{{ loop.‸", "index0"],
    ["{% macro m(p) %}{{ ‸", "p"],
    ["{% macro m(p) %}{{ ‸", "caller"],
    ["{% set a %}{% ‸", "endset"],
    ["{% raw %}{% endraw %}{{ ‸", "range"],
  ])("%j offers %s", (page, wanted) => expect(labels(language, { page, forms })).toContain(wanted));

  test("an assignment has no end tag", () => expect(labels(language, "{% set a = 1 %}{% ‸")).not.toContain("endset"));

  test("the application's filters", () => {
    expect(labels(language, "{{ a|‸", ENVIRONMENTS[language]().addFilter("money", String))).toContain("money");
  });
});

test("other delimiters", () => {
  const jinja = ENVIRONMENTS.jinja({ blockStartString: "<%", blockEndString: "%>", lineStatementPrefix: "#" });
  expect(labels("jinja", "# for a in b\n<% ‸", jinja)[0]).toBe("endfor");
  const nunjucks = ENVIRONMENTS.nunjucks({ tags: { variableStart: "<$", variableEnd: "$>" } });
  expect(labels("nunjucks", "<$ a|‸ $>", nunjucks)).toContain("dump");
});

test("Django offers what is loaded", () => {
  const environment = ENVIRONMENTS.django({ libraries: { shop: new Library().filter("money", String) } });
  expect(labels("django", "{% load ‸ %}", environment)).toEqual(expect.arrayContaining(["shop", "i18n"]));
  expect(labels("django", "{{ a|‸ }}", environment)).not.toContain("money");
  expect(labels("django", "{% load shop %}{{ a|‸ }}", environment)).toContain("money");
  expect(labels("django", "{% load static %}{% ‸")).toContain("static");
  expect(labels("django", "{% for a in b %}{{ forloop.‸")).toContain("counter");
  expect(labels("django", "{% comment %}{{ ‸ }}{% endcomment %}")).toBeUndefined();
  const list = "{% partialdef row %}{% endpartialdef %}";
  expect(labels("django", { page: '{% include "list#‸" %}', list })).toEqual(["row"]);
});
