import { describe, expect, test } from "vitest";
import { needsOf } from "../../../src/tooling/needs/needs.ts";
import { Typer } from "../../../src/tooling/types/data-type.ts";
import { TOOLING } from "../../support/tooling.ts";
import { projectOf } from "./project.ts";

/** `a{b?} c[{d}] e<> f()`: fields, a loop, a dict and a function. */
function brief(fields) {
  return fields.map(({ name, isRequired, type }) => `${name}${isRequired ? "" : "?"}${briefType(type)}`).join(" ");
}

function briefType(type) {
  if (!type) return "";
  const { collection, fields, isFunction } = type;
  const content = briefType(collection?.content);
  const kind = isFunction ? "()" : collection ? (collection.kind === "loop" ? `[${content}]` : `<${content}>`) : "";
  return kind + (fields.length > 0 ? `{${brief(fields)}}` : "");
}

const OTHERS = {
  base: "{{ site }}{% block a %}{{ gone }}{% endblock %}{% block b %}{{ kept }}{% endblock %}",
  row: "{{ row.id }}{{ unit }}",
  lib: "{% macro m(p) %}{{ p.a }}{% if p.b %}{{ p.c }}{% endif %}{% endmacro %}",
};

function needs(language, main) {
  const [project, document] = projectOf(language, { main, ...OTHERS, ...(language === "django" && { lib: "" }) });
  return needsOf(project, TOOLING[language].data, document);
}

const typeOf = (language, text) => brief(new Typer().variablesOf(needs(language, text)));

describe.each(["jinja", "django", "nunjucks"])("%s", (language) => {
  test.each([
    ["{{ a.b.c }}", "a{b{c}}"],
    ["{% if a %}{{ a.b }}{{ c }}{% else %}{{ d }}{% endif %}{{ d }}", "a?{b?} c? d"],
    ["{% for x in a %}{{ x.b }}{% if x.c %}{% endif %}{{ d }}{% endfor %}", "a[{b c?}] d"],
    ["{% if a %}{% for x in a %}{{ x.b }}{{ c }}{% endfor %}{% endif %}", "a?[{b}] c?"],
    ["{% if c %}{% for x in a %}{{ x.b }}{% endfor %}{% endif %}", "a?[{b?}] c?"],
    ["{% if c %}{% for x in a %}{% endfor %}{% else %}{{ a }}{% endif %}", "a? c?"],
    ["{% for x in a|first %}{{ x.b }}{% endfor %}", language === "jinja" ? "a[]" : "a"],
    ['{% for row in rows %}{% include "row" %}{% endfor %}', "rows[{id}] unit"],
    ['{% extends "base" %}{% block a %}{{ own }}{% endblock %}', "kept own site"],
    ["{% extends parent %}{% block a %}{{ own }}{% endblock %}", "own? parent"],
  ])("%s", (text, expected) => expect(typeOf(language, text)).toBe(expected));
});

test.each([
  ["{% if a.b %}{% endif %}{{ c.d|default(e) }}{{ f is defined }}{{ g or h }}", "a{b?} c{d?} e? f? g? h?"],
  ["{% if a is defined and a.b %}{% endif %}{{ c.d if c }}", "a?{b?} c?{d?}"],
  ["{% for x in a|default([]) %}{{ x.b }}{% endfor %}{{ (c|default({})).d }}", "a?[{b}] c?{d?}"],
  ["{% if a is string %}{% else %}{% for x in a %}{% endfor %}{% endif %}", "a?"],
  ["{% set b = a.b %}{% if b %}{% endif %}{% set d = a.d %}{{ d.e }}", "a{b? d{e}}"],
  ["{% if not a %}{% set a = {} %}{% endif %}{{ a.b }}", "a?{b?}"],
  ['{% import "lib" as l %}{{ l.m(a) }}', "a{a b? c?}"],
  ["{% macro m(p) %}{% if p %}{{ caller() }}{% endif %}{% endmacro %}{% call m(a) %}{{ b }}{% endcall %}", "a? b?"],
  ["{% macro m() %}{{ caller() }}{% endmacro %}{% call m() %}{{ b }}{% endcall %}", "b"],
  ["{{ a|map(attribute='b.c')|join }}{{ a|sum(attribute='d') }}{{ a|groupby('e', default=1) }}", "a[{b{c} d e?}]"],
  ["{{ a|map(attribute='b')|select('defined')|join }}", "a[{b?}]"],
  ["{% for x in a|selectattr('b') %}{{ x.c }}{% endfor %}", "a[{b? c?}]"],
  ["{% for x in a if x.b %}{{ x.c }}{% else %}{{ d }}{% endfor %}", "a[{b? c?}] d?"],
  ["{% for x in a %}{% if x.b %}{% continue %}{% endif %}{{ x.c }}{% endfor %}", "a[{b? c?}]"],
  ["{% for k, v in a.items() %}{{ v.b }}{% endfor %}{{ c.get('d') }}{{ e.f(g) }}", "a<{b}> c{d?} e{f()} g"],
  ["{% for x, y in a %}{{ x.b }}{% endfor %}{{ c[0].d }}{{ e.upper() }}", "a[] c e"],
  ["{% do a.update(b=1) %}{{ a.b }}{{ {'c': c}|xmlattr }}", "a c?"],
  ['{% extends "base" %}{% block a %}{% endblock %}{% block b %}{{ super() }}{% endblock %}', "kept site"],
])("Jinja: %s", (text, expected) => expect(typeOf("jinja", text)).toBe(expected));

test.each([
  [
    '{% if a.b %}{% endif %}{{ c|default:"" }}{% firstof d e %}{{ True }}{% cycle f g %}{{ messages }}',
    "a?{b?} c? d? e? f g? messages?",
  ],
  ["{% for x in a.items %}{{ x.b }}{% endfor %}{% for k, v in c.items %}{{ v.d }}{% endfor %}", "a{items?[{b}]} c"],
  ['{% include "row" with row=a only %}{% with b=c.d %}{{ b.e }}{% endwith %}', "a{id} c{d{e}}"],
  [
    "{% regroup a by b as groups %}{% for g in groups %}{% for x in g.list %}{{ x.c }}{% endfor %}{% endfor %}",
    "a[{b c}]",
  ],
  ["{% url 'a' b as link %}{{ link }}{% for x in c %}{{ forloop.counter }}{% empty %}{{ d }}{% endfor %}", "b c[] d?"],
  ["{% load i18n %}{% blocktranslate with a=b.c %}{{ a }}{{ d }}{% endblocktranslate %}", "b{c} d"],
  ['{% extends "base" %}{{ silent }}{% block a %}{{ block.super }}{% endblock %}', "gone kept site"],
])("Django: %s", (text, expected) => expect(typeOf("django", text)).toBe(expected));

test.each([
  ["{% if a.b %}{% endif %}{{ c|default(1) }}{{ d.trim() }}{{ e.f() }}{{ undefined }}", "a?{b?} c? d e{f()}"],
  ['{% from "lib" import m %}{{ m({ a: x, b: y }) }}', "x y?"],
  ['{{ a|sort(false, false, "b")|join(",", "c") }}{{ d|selectattr("e")|length }}', "a[{b c}] d[{e?}]"],
  ["{% if a.length %}{% for x in a %}{{ x.b }}{% endfor %}{% endif %}", "a?[{b}]"],
  ["{% set t = a %}{% for x in b %}{% set t = x %}{% endfor %}{{ t.c }}", "a?{c?} b[{c?}]"],
  ["{% block a %}{% macro m(p) %}{{ p }}{% endmacro %}{% endblock %}{% block b %}{{ m(c) }}{% endblock %}", "c"],
  ["{% switch a %}{% case 1 %}{{ b }}{% endswitch %}", "a? b?"],
])("Nunjucks: %s", (text, expected) => expect(typeOf("nunjucks", text)).toBe(expected));

test.each([
  ["django", "{% for k, v in a.items %}{{ v.b }}{% endfor %}{{ c.0.d }}", ["a[].b", "c[].d"]],
  ["nunjucks", "{% for k, v in a %}{{ v.b.trim() }}{% endfor %}{{ c[0].d }}{{ c[i].e }}", ["a[].b", "c[].d", "c[].e"]],
])("the paths of %s", (language, text, paths) => expect(needs(language, text).context.paths).toEqual(paths));

test("refuses data paths that are too deep or too many, and follows nested lists once", () => {
  expect(() => needs("jinja", "{% set a = a.b %}".repeat(300))).toThrow("more than 200 steps");
  const macro = (_, n) => `{% macro m${n}(p) %}{{ m${n + 1}(p.a) }}{{ m${n + 1}(p.b) }}{% endmacro %}`;
  expect(() => needs("jinja", `${Array.from({ length: 40 }, macro).join("")}{{ m0(x) }}`)).toThrow("50,000 paths");
  expect(typeOf("jinja", `${"{% set a = [[a], [a]] %}".repeat(60)}{{ a }}`)).toBe("a");
});
