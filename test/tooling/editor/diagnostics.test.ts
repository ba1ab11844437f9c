import { describe, expect, test } from "vitest";
import { applied, ENVIRONMENTS, editing, LANGUAGES } from "./editor.ts";

const SHARED = {
  "base.html": "{% block title %}{% endblock %}",
  forms: "{% macro field(size=1) %}{% endmacro %}",
  list: "{% partialdef rows %}{% endpartialdef %}",
};

function diagnose(language, page, options) {
  const { editor, file } = editing(language, { page, ...SHARED }, ENVIRONMENTS[language](), options);
  return editor.diagnostics(file);
}

const codes = (...given) => diagnose(...given).map(({ code }) => code);

function expectFix(language, typed, mended) {
  const [{ fixes }] = diagnose(language, typed);
  expect(applied(typed, fixes[0].edits)).toBe(mended);
  expect(diagnose(language, mended)).toEqual([]);
}

describe.each(LANGUAGES)("in %s", (language) => {
  test("all of a file's are found, also past a syntax error", () => {
    const found = diagnose(language, '{{ a b }}\n{{ c|uper }}\n{% nothing %}\n{% include "gone" %}');
    expect(found.map(({ code }) => code).slice(1)).toEqual(["unknown-filter", "unknown-tag", "missing-template"]);
  });

  test("a half-typed filter is one error", () => expect(diagnose(language, "{{ a| }}")).toHaveLength(1));

  test.each([
    ["{{ uper|uper }}", "{{ uper|upper }}"],
    ['{% incude "base.html" %}', '{% include "base.html" %}'],
    ['{% extends "bsae.html" %}', '{% extends "base.html" %}'],
    [
      '{% extends "base.html" %}{% block titel %}titel{% endblock titel %}',
      '{% extends "base.html" %}{% block title %}titel{% endblock title %}',
    ],
  ])("mends %j", (typed, mended) => expectFix(language, typed, mended));

  test("a new block inside a known one is no fault", () => {
    const page = '{% extends "base.html" %}{% block title %}{% block inner %}{% endblock %}{% endblock %}';
    expect(codes(language, page)).toEqual([]);
  });

  test("a cycle", () => {
    const { editor, file } = editing(language, { a: '{% extends "b" %}', b: '{% extends "a" %}' });
    expect(editor.diagnostics(file)).toMatchObject([{ code: "inheritance-cycle" }]);
  });

  test("declared filters and tags pass, and others do not", () => {
    const page = "{{ a|money }}{% card a %}{% else %}{% endcard %}{{ a|other }}";
    expect(diagnose(language, page, { filters: ["money"], tags: ["card"] })).toMatchObject([
      { message: expect.stringContaining("'other'") },
    ]);
  });
});

test.each([
  ["jinja", "{{ a is evn }}", "{{ a is even }}"],
  ["jinja", '{{ a|map("uper") }}', '{{ a|map("upper") }}'],
  ["jinja", "{{ a|truncate(lenght=3) }}", "{{ a|truncate(length=3) }}"],
  ["jinja", '{% import "forms" as f %}{{ f.feild() }}', '{% import "forms" as f %}{{ f.field() }}'],
  ["nunjucks", "{{ a is evn }}", "{{ a is even }}"],
  ["nunjucks", '{% from "forms" import feild as f %}', '{% from "forms" import field as f %}'],
  ["django", "{% load statik %}", "{% load static %}"],
  ["django", '{% include "list#row" %}', '{% include "list#rows" %}'],
  ["django", `${SHARED.list}{% partial row %}`, `${SHARED.list}{% partial rows %}`],
  ["django", '{% static "a" %}', '{% load static %}{% static "a" %}'],
  [
    "django",
    '{% extends "base.html" %}{{ a|intcomma }}',
    '{% extends "base.html" %}{% load humanize %}{{ a|intcomma }}',
  ],
])("mends in %s: %j", expectFix);

test("a Django template that loads a declared library may use any tag and filter", () => {
  const page = "{% load shop %}{% card %}{{ a|money }}{% endcard %}";
  expect(codes("django", page, { libraries: ["shop"] })).toEqual([]);
  expect(codes("django", page)).toContain("unknown-library");
  expect(codes("django", "{{ a|money }}", { libraries: ["shop"] })).toEqual(["unknown-filter"]);
});

test("formatting leaves a broken template alone", () => {
  const format = (language, text) => {
    const { editor, file } = editing(language, text);
    return applied(text, editor.format(file));
  };
  expect(format("jinja", "{{a|upper}}\r\n")).toBe("{{ a|upper }}\r\n");
  expect(format("jinja", "{{a}}{{ b")).toBe("{{a}}{{ b");
  expect(format("django", "{{a}}")).toBe("{{ a }}");
});
