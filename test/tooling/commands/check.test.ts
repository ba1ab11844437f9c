import { describe, expect, test } from "vitest";
import { SAVED_AS, scratch } from "./scratch.ts";

const SHARED = {
  "base.j2": "{% block title %}{% endblock %}{% block body %}{% block inner required %}{% endblock %}{% endblock %}",
  "macros.j2": `{% macro field(name, size=1) %}{% endmacro %}{% macro box() %}{{ caller() }}{% endmacro %}
    {% if a %}{% set maybe = 1 %}{% endif %}{% set _hidden = 1 %}{% for a in b %}{% set local = 1 %}{% endfor %}`,
};
const CHILD = '{% extends "base.j2" %}{% block inner %}{% endblock %}';

function problemsOf(files, line = "check .") {
  return JSON.parse(scratch(files).jingu(`${line} --format json`).stdout);
}

/** Checks all the templates in one run, and gives the problems of each. */
function checkEach(templates) {
  const problems = problemsOf({
    ...SHARED,
    ...Object.fromEntries(templates.map((text, index) => [`${index}.j2`, text])),
  });
  return templates.map((text, index) => [text, problems.filter(({ file }) => file === `${index}.j2`)]);
}

test("finds each kind of problem", () => {
  const cases = [
    ["{{ a b }}", "syntax", "expected the end of the tag"],
    ["{% block a %}{% endblock %}{% block a %}{% endblock %}", "syntax", "defined twice"],
    ["{{ a|uper }}", "unknown-filter", "Did you mean 'upper'?"],
    ["{% if a %}{{ a|nothing }}{% endif %}", "unknown-filter", "'nothing'"],
    ["{% filter nothing %}{% endfilter %}", "unknown-filter", "'nothing'"],
    ["{{ a|map('nothing') }}", "unknown-filter", "'nothing'"],
    ["{{ a is prime }}", "unknown-test", "'prime'"],
    ["{{ a|selectattr('b', 'prime') }}", "unknown-test", "'prime'"],
    ["{{ a|upper(1) }}", "arguments", "at most 0"],
    ["{{ a|replace('b') }}", "arguments", "needs the argument 'new'"],
    ["{{ a|truncate(lenght=3, *b) }}", "arguments", "Did you mean 'length'?"],
    ["{{ a is divisibleby }}", "arguments", "needs the argument"],
    ["{{ a|map('replace', 'b') }}", "arguments", "needs the argument 'new'"],
    ["{{ range(1, 2, 3, 4) }}", "arguments", "1 to 3"],
    ["{{ joiner(1, 2) }}", "arguments", "at most 1"],
    ["{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}", "arguments", "at most 1"],
    ["{% macro m(a) %}{{ n(b=1) }}{% endmacro %}{% macro n() %}{% endmacro %}", "arguments", "no parameter 'b'"],
    ["{% import 'macros.j2' as m %}{% block a %}{{ m.field(1, name=2) }}{% endblock %}", "arguments", "twice"],
    ["{% from 'macros.j2' import field as f %}{% call f() %}{% endcall %}", "arguments", "never uses 'caller'"],
    ["{% extends 'bsae.j2' %}", "missing-template", "Did you mean 'base.j2'?"],
    ["{% include ['a', 'b'] %}", "missing-template", "'a' or 'b'"],
    ["{% include 'macros.j2' if a else 'b' %}", "missing-template", "'b'"],
    ["{% from 'none' import a %}", "missing-template", "'none'"],
    ["{% from 'macros.j2' import feild %}", "missing-name", "Did you mean 'field'?"],
    ["{% from 'macros.j2' import local %}", "missing-name", "'local'"],
    ["{% import 'macros.j2' as m %}{{ m._hidden }}", "missing-name", "private"],
    ["{% extends 'base.j2' %}", "required-block", "'inner'"],
    ["{% extends 'base.j2' %}{% block body %}{{ super() }}{% endblock %}", "required-block", "'inner'"],
    [`${CHILD}{% block titel %}{% endblock %}`, "unused-block", "Did you mean 'title'?"],
    ["{% for a in b %}{% if a %}{% set c = a %}{% endif %}{% endfor %}\n{{ c }}{{ c }}", "set-in-loop", "line 2"],
    ["{% for a in b %}{% set c = a %}{% endfor %}{% for a in b %}{{ c }}{% endfor %}", "set-in-loop", "'c'"],
    ["{% for a in b %}{% for c in a %}{% set d = 1 %}{% endfor %}{% endfor %}{{ d }}", "set-in-loop", "'d'"],
    ["{% if a.b.length > 0 %}{% endif %}", "javascript", "x|length"],
    ["{{ a.toFixed(2) }}", "javascript", "format"],
    ["{{ (a|list).join(',') }}", "javascript", "x|join"],
    ["{% cache 60, user.id %}{% endcache %}", "cache-key", "the key comes first"],
    ["{% cache 60 * 5, user.id %}{% endcache %}", "cache-key", "the key comes first"],
  ];
  expect(checkEach(cases.map(([text]) => text))).toMatchObject(
    cases.map(([text, rule, message]) => [text, [{ rule, message: expect.stringContaining(message) }]]),
  );
});

test("--as-views refuses what default Views refuse", () => {
  const files = { "a.html": "{{ a|to_json }}", "b.html": "{% for a in b %}{% break %}{% endfor %}" };
  expect(problemsOf(files, "check . --as-views")).toMatchObject([
    { file: "a.html", code: "unknown-filter", column: 6, endLine: 1, endColumn: 13 },
    { file: "b.html", rule: "syntax", code: "unknown-tag" },
  ]);
  expect(problemsOf(files, "check . --as-views --extensions loopcontrols --filters to_json")).toEqual([]);
});

test("--tags passes the application's tags, and checks their bodies", () => {
  const files = {
    "a.html": "{% icon 'a' size=2 %}{% if a %}{% card a, b %}{{ a|uper }}{% else %}{% endcard %}{% endif %}",
    "b.html": "{% card %}{% card %}{% endcard %}",
  };
  expect(problemsOf(files, "check . --tags icon,card,endcard")).toMatchObject([
    { file: "a.html", code: "unknown-filter" },
    { file: "b.html", code: "unclosed-block" },
  ]);
});

test("says nothing of sound templates", () => {
  const templates = [
    "{{ box.length * box.width }}{{ a.length|default(1) }}{{ b['length'] }}{{ c.includes }}{{ query.filter(1) }}",
    "{% for a in b %}{{ loop.length }}{% endfor %}",
    "{% set ns = namespace(length=0) %}{{ ns.length }}{% cache 60 ~ a, 60 %}{% endcache %}",
    "{% if 'markdown' is filter %}{{ a|markdown }}{% endif %}",
    "{{ a|replace(*b) }}{{ range(*a) }}{{ a|map(attribute='b')|map(x => x)|to_yaml }}",
    "{% cache 'a' %}{% trans %}a{% endtrans %}{% endcache %}",
    "{% macro m(a) %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m() }}{{ m(1, 2, b=3) }}",
    "{% macro m() %}{% endmacro %}{% macro n(m, range) %}{{ m(1) }}{{ range() }}{% endmacro %}",
    "{% if a %}{% macro m() %}{% endmacro %}{% else %}{% macro m(a) %}{% endmacro %}{% endif %}{{ m(1) }}",
    "{% from 'macros.j2' import box, maybe, extra %}{% call box() %}{{ extra|default(1) }}{% endcall %}",
    "{% import 'macros.j2' as m %}{% if m.extra is defined %}{{ m.extra() }}{% endif %}",
    "{% include 'none' ignore missing %}{% include ['none', './macros.j2'] %}{% include a %}{% include [a, 'b'] %}",
    "{% extends 'base.j2' %}{% block body %}{% block fresh %}{% endblock %}{% endblock %}",
    `${CHILD}{% block title %}{{ self.part() }}{% endblock %}{% block part %}{% endblock %}`,
    "{% extends layout %}{% block any %}{% endblock %}",
    "{% if page %}{% extends 'base.j2' %}{% endif %}{% block inner %}{% endblock %}{% block own %}{% endblock %}",
    "{% for a in b %}{% set c = a %}{{ c }}{% endfor %}{% for c in b %}{{ c }}{% endfor %}{% set c = 1 %}{{ c }}",
    "{% for a in b %}{% set c = a %}{% endfor %}{% for a in b %}{% if a %}{% set c = a %}{% endif %}{{ c }}{% endfor %}",
    "{% set ns = namespace() %}{% for a in b %}{% set ns.c = a %}{% set a = 1 %}{% endfor %}{{ ns.c }}{{ a }}",
    "{% if a %}{% for a in b %}{% set c = a %}{% endfor %}{% else %}{{ c }}{% endif %}",
  ];
  expect(checkEach(templates)).toEqual(templates.map((text) => [text, []]));
});

describe("inheritance", () => {
  test("a cycle is reported in each of its templates", () => {
    const extending = (name) => `{% extends "${name}.j2" %}`;
    const files = { "a.j2": extending("b"), "b.j2": extending("a"), "c.j2": extending("a"), "d.j2": extending("d") };
    expect(problemsOf(files).map(({ message }) => message.split("cycle ")[1])).toEqual([
      "a.j2 -> b.j2 -> a.j2",
      "b.j2 -> a.j2 -> b.j2",
      "d.j2 -> d.j2",
    ]);
  });

  test("a layout may leave a required block to its children, also when checked alone", () => {
    const files = { ...SHARED, "layout.j2": '{% extends "base.j2" %}', "page.j2": CHILD.replace("base", "layout") };
    expect(problemsOf(files)).toEqual([]);
    expect(problemsOf(files, "check layout.j2")).toEqual([]);
  });

  test("so may one that is reached only through other layouts", () => {
    const files = { ...SHARED, outer: '{% extends "base.j2" %}', inner: CHILD.replace("base.j2", "outer") };
    expect(problemsOf({ ...files, "page.j2": '{% extends "inner" %}' })).toEqual([]);
  });
});

describe("finding templates", () => {
  const site = {
    "site/templates/base.html": "{% block a %}{% endblock %}",
    "site/templates/admin/base.html":
      '{% extends "base.html" %}{% block a %}{% include "../parts/a.css" %}{% endblock %}',
    "site/templates/parts/a.css": "",
    "README.md": "{{ not a template",
  };

  test.each([".", "site/templates", "site/templates/admin/base.html", "site -I site/templates"])("from %s", (paths) => {
    expect(problemsOf(site, `check ${paths}`)).toEqual([]);
  });

  test("what a template leads to is checked too", () => {
    const files = { "a.j2": '{% include "b.css" %}', "b.css": "{{" };
    expect(problemsOf(files, "check a.j2")).toMatchObject([{ file: "b.css", rule: "syntax" }]);
  });

  test("a file in an unknown encoding stops no other", () => {
    const files = { "a.j2": Buffer.from("\n\xe9 {{ a }}", "latin1"), "b.j2": "{{" };
    expect(problemsOf(files)).toMatchObject([{ file: "a.j2", line: 2, rule: "unreadable" }, { file: "b.j2" }]);
  });
});

describe("the command", () => {
  test.each(Object.entries({ plain: String, ...SAVED_AS }))("shows the place in a file saved as %s", (_, save) => {
    expect(scratch({ "a.j2": save("😀\n😀 {{ é|zzz }}\n") }).jingu("check a.j2")).toMatchObject({
      status: 1,
      stdout: "a.j2:2:8: error: unknown filter 'zzz'\n  2 | 😀 {{ é|zzz }}\n    |        ^^^\n1 error and 0 warnings\n",
    });
  });

  test("exit codes", () => {
    const { jingu } = scratch({ ...SHARED, "a.j2": `${CHILD}{% block other %}{% endblock %}` });
    expect(jingu("check base.j2")).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(["a.j2", "a.j2 --strict", "none.j2", ". --format xml"].map((line) => jingu(`check ${line}`).status)).toEqual(
      [0, 1, 2, 2],
    );
  });

  test("knows an application's filters from flags and plugins", () => {
    const files = { "a.j2": "{{ a|money(1)|shout(2, b=3) is prime }}", "own.mjs": "export const shout = (s) => s;" };
    expect(problemsOf(files, "check . --filters money --tests prime --plugin own.mjs")).toEqual([]);
  });
});

test("finds a ./ name at the root where nothing is beside the template", () => {
  const problems = problemsOf({ "top.j2": "", "sub/page.j2": '{% include "./top.j2" %}{% include "./none.j2" %}' });
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("./none.j2")]);
});

test("checks Django's and Nunjucks's templates by their own rules", () => {
  const rulesOf = (files, flags) => problemsOf(files, `check . ${flags}`).map(({ file, code }) => `${file} ${code}`);
  const django = {
    "a/templates/base.html": '{% extends "base.html" %}{% block main %}{{ block.super }}{% endblock %}',
    "b/templates/base.html": "{% load shop %}{% block main %}{{ a|money }}{% endblock %}",
    "b/templates/page.html": '{% extends "base.html" %}{% block main %}{{ a|default("b") }}{% endblock %}',
  };
  expect(rulesOf(django, "--language django --libraries shop")).toEqual(["b/templates/page.html unexpected-token"]);
  const nunjucks = { "page.njk": "{% switch a %}{% endswitch %}{{ a.length|dump|tojson }}" };
  expect(rulesOf(nunjucks, "--language nunjucks")).toEqual(["page.njk unknown-filter"]);
});
