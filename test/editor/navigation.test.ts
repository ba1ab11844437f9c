import { DictLoader } from "jingu";
import { describe, expect, test } from "vitest";
import { ENVIRONMENTS, editing, LANGUAGES, rewritten } from "./editor.ts";

const bracketed = (text) => `«${text}»`;
const mapTexts = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));
const asFiles = (given) => (typeof given === "string" ? { page: given } : given);

/** The query must give exactly the places that are marked with `«»`. */
function expectPlaces(query, language, given) {
  const files = asFiles(given);
  const { editor, workspace, at } = editing(
    language,
    mapTexts(files, (text) => text.replace(/[«»]/g, "")),
  );
  expect(rewritten(workspace, editor[query](...at), bracketed)).toEqual(
    mapTexts(files, (text) => text.replace("‸", "")),
  );
}

const DATA = { rows: [1, 2], x: "data", user: { x: "field" } };

/** A rename from any of the marked places changes just those, and no template's output. */
function expectRename(language, given) {
  const files = asFiles(given);
  const plain = mapTexts(files, (text) => text.replace(/[«»]/g, ""));
  const render = (texts) => {
    const environment = ENVIRONMENTS[language]({ loader: new DictLoader(texts) });
    environment.installNullTranslations?.();
    return Object.keys(texts).map((name) => environment.getTemplate(name).render(DATA));
  };
  const wanted = mapTexts(files, (text) => text.replace(/«.*?»/g, "fresh"));
  const { editor, workspace } = editing(language, plain);
  for (const [name, text] of Object.entries(files)) {
    for (const { index } of text.matchAll(/«/g)) {
      const offset = text.slice(0, index).replace(/[«»]/g, "").length;
      expect(rewritten(workspace, editor.rename(workspace.fileOf(name), offset, "fresh"), () => "fresh")).toEqual(
        wanted,
      );
    }
  }
  expect(render(wanted)).toEqual(render(plain));
}

function refusal(language, files, name = "fresh") {
  const { editor, at } = editing(language, files);
  return () => editor.rename(...at, name);
}

describe.each(LANGUAGES)("in %s", (language) => {
  test.each([
    [{ page: '{% include "pa‸rt" %}', part: "«»text" }],
    ["{% for «row» in rows %}{{ r‸ow.id }}{% endfor %}"],
    [{ base: "{% block «a» %}{% endblock %}", page: '{% extends "base" %}{% block ‸a %}{% endblock %}' }],
    [{ list: '{% for «row» in rows %}{% include "part" %}{% endfor %}', part: "{{ ‸row }}" }],
    ["{% for «row» in rows %}{{ a b }}{{ ‸row }}"],
    ["{{ ‸unknown }}"],
  ])("the definition in %j", (files) => expectPlaces("definitions", language, files));

  test.each([
    [{ a: '{% extends "«ba‸se»" %}', b: '{% include "«./base»" %}{{ "base" }}', base: "" }],
    [{ a: "{{ «‸user».name }}{% for user in x %}{{ user }}{% endfor %}", b: "{{ «user» }}{{ a.user }} user" }],
  ])("the references in %j", (files) => expectPlaces("references", language, files));

  test.each([
    ["{{ x }}{% for «x» in rows %}{{ «x» }}{{ user.x }}{% for x in rows %}{{ x }}{% endfor %}{% endfor %}{{ x }}"],
    ["{% for «rows» in rows %}{{ «rows» }}{% endfor %}"],
    [
      {
        base: "{% block «main» %}1{% endblock «main» %}{% block other %}{{ main }}{% endblock %}",
        middle: '{% extends "base" %}',
        a: '{% extends "middle" %}{% block «main» %}2{% endblock %}',
        b: '{% extends "base" %}{% block «main» %}3{% endblock %}',
        unrelated: "{% block main %}4{% endblock %}",
      },
    ],
    [
      {
        a: '{% for «row» in rows %}{% include "part" %}{% endfor %}',
        b: '{% for «row» in rows %}{{ «row» }}{% include "middle" %}{% endfor %}',
        middle: '{% include "part" %}',
        part: "{{ «row» }}",
        other: "{{ row }}",
      },
    ],
  ])("renames in %j", (files) => expectRename(language, files));

  test.each([
    ["{{ ‸user }}", "fresh", "data from the application"],
    ["{{ user.‸name }}", "fresh", "no template defines"],
    ["{{ a|‸upper }}", "fresh", "no template defines"],
    ["{% for ‸a in b %}{% endfor %}", "two words", "not a valid name"],
    ["{% for ‸a in b %}{{ c }}{% endfor %}", "c", "already used"],
    ["{% for ‸a in b %}{% for c in d %}{{ a }}{% endfor %}{% endfor %}", "c", "already used"],
    ["{% block ‸a %}{% endblock %}{% block b %}{% endblock %}", "b", "already used"],
    [{ base: "{% block ‸a %}{% endblock %}", b: "{% extends c %}{% block a %}{% endblock %}" }, "fresh", "at run time"],
    ["te‸xt", "fresh", "no block, macro or variable"],
  ])("refuses to rename %j to %j", (text, name, reason) => expect(refusal(language, text, name)).toThrow(reason));

  test("the outline nests", () => {
    const text = "{% block a %}{% block b %}{% endblock %}{% endblock %} {% block c %}{% endblock c %}.";
    const { editor, file } = editing(language, text);
    const shape = ({ start, end, children }) => [text.slice(start, end), ...children.map(shape)];
    expect(editor.outline(file).map(shape)).toEqual([
      [text.split(" {% block c")[0], ["{% block b %}{% endblock %}"]],
      ["{% block c %}{% endblock c %}"],
    ]);
  });

  test("references follow an edit", () => {
    const { editor, workspace, at } = editing(language, { base: "{% block ‸a %}{% endblock %}", page: "" });
    expect(editor.references(...at)).toHaveLength(1);
    for (const [text, count] of [
      ['{% extends "base" %}{% block a %}{% endblock %}', 2],
      ["{% block a %}{% endblock %}", 1],
    ]) {
      workspace.texts.set("page", text);
      editor.changed(workspace.fileOf("page"));
      expect(editor.references(...at)).toHaveLength(count);
    }
  });
});

describe.each(["jinja", "nunjucks"])("in %s", (language) => {
  test.each([
    [{ forms: "{% macro «field»() %}{% endmacro %}", page: '{% from "forms" import field as f %}{{ ‸f() }}' }],
    [{ forms: "{% macro field(«size»=1) %}{% endmacro %}", page: '{% import "forms" as f %}{{ f.field(‸size=2) }}' }],
    [{ base: "{% block «a» %}{% endblock %}", page: '{% extends "base" %}{% block a %}{{ ‸super() }}{% endblock %}' }],
  ])("the definition in %j", (files) => expectPlaces("definitions", language, files));

  test.each([
    [
      {
        forms: "{% macro «field»(a) %}[{{ a }}]{% endmacro %}{% macro both() %}{{ «field»(1) }}{% endmacro %}",
        a: '{% from "forms" import «field», both %}{% block b %}{{ «field»(2) }}{{ both() }}{% endblock %}',
        b: '{% from "forms" import «field» as f %}{{ f(3) }}',
        c: '{% import "forms" as forms %}{{ forms.«field»(4) }}{{ user.field }}',
        d: "{% macro field() %}{% endmacro %}{{ field() }}",
      },
    ],
    [
      {
        forms: "{% macro field(a, «size»=1) %}{{ «size» }}{% endmacro %}{% macro g(size=0) %}{% endmacro %}",
        a: '{% import "forms" as f %}{{ f.field(size, «size»=2) }}{{ f.g(size=3) }}',
      },
    ],
    [{ forms: "{% macro a() %}1{% endmacro %}", page: '{% from "forms" import a as «b» %}{{ «b»() }}' }],
    [
      {
        base: "{{ «active» }}{% block a %}{% endblock %}",
        page: '{% extends "base" %}{% set «active» = 1 %}{% block a %}{{ «active» }}{% endblock %}',
      },
    ],
    ["{% if x %}{% set «a» = 1 %}{% else %}{% set «a» = 2 %}{% endif %}{{ «a» }}{% set «a» = «a» + 1 %}{{ «a» }}"],
    ["{% macro m() %}{{ caller(1) }}{% endmacro %}{% call(«a») m() %}{{ «a» }}{% endcall %}"],
  ])("renames in %j", (files) => expectRename(language, files));

  test("refuses a variable that starts as the application's", () => {
    expect(refusal(language, "{% set ‸x = x or 1 %}{{ x }}")).toThrow("data from the application");
    expect(refusal(language, "{% for a in b %}{{ x }}{% set ‸x = 1 %}{% endfor %}")).toThrow(
      "data from the application",
    );
  });

  test("the outline has macros, imports and top-level variables", () => {
    const { editor, file } = editing(language, '{% import "a" as f %}{% set v = 1 %}{% macro m(p) %}{% set w = 1 %}');
    expect(editor.outline(file).map(({ kind, name }) => `${kind} ${name}`)).toEqual([
      "import f",
      "variable v",
      "macro m",
    ]);
  });
});

test.each([
  ["jinja", "{% block «a» %}1{% endblock %}{{ self.«a»() }}"],
  ["jinja", "{% for «x» in rows if «x» > 1 %}{{ «x» }}{% block a %}{{ x }}{% endblock %}{% endfor %}"],
  ["jinja", "{% for «x» in rows %}{% block a scoped %}{{ «x» }}{% endblock %}{% endfor %}"],
  ["jinja", "{% set «ns» = namespace(n=0) %}{% for a in rows %}{% set «ns».n = a %}{% endfor %}{{ «ns».n }}"],
  ["jinja", "{{ rows|map(«x» => «x» + 1)|join }}{{ x }}"],
  ["jinja", "{% for «a» in rows %}{% trans a=«a» %}{{ a }}{% endtrans %}{% endfor %}"],
  ["jinja", "{% block «a-b» %}1{% endblock «a-b» -%}"],
  ["django", "{% with «x»=x %}{{ «x»|default:«x» }}{% endwith %}{{ x }}"],
  ["django", '{% cycle "a" "b" as «c» %}{% cycle «c» %}{{ «c» }}{% resetcycle «c» %}'],
  ["django", { page: '{% include "part" with «a»=x only %}{{ a }}', part: "{{ «a» }}" }],
  [
    "django",
    {
      list: "{% partialdef «row» %}1{% endpartialdef «row» %}{% partial «row» %}",
      page: '{% include "list#«row»" %}',
    },
  ],
  ["django", "{% partialdef p %}{{ «a» }}{% endpartialdef %}{% for «a» in rows %}{% partial p %}{% endfor %}"],
  [
    "django",
    {
      base: "{% for «a» in rows %}{% block row %}{% endblock %}{% endfor %}",
      page: '{% extends "base" %}{% block row %}{{ «a» }}{% endblock %}',
    },
  ],
])("renames in %s: %j", (language, files) => expectRename(language, files));

test.each([
  ["jinja", "{% for ‸a in rows %}{% trans %}{{ a }}{% endtrans %}{% endfor %}"],
  ["jinja", "{% for ‸a in rows %}{% trans a %}{{ a }}{% endtrans %}{% endfor %}"],
  ["django", "{% load i18n %}{% for ‸a in rows %}{% blocktrans %}{{ a }}{% endblocktrans %}{% endfor %}"],
])("refuses to change a message in %s: %j", (language, text) => {
  expect(refusal(language, text)).toThrow("would lose its translations");
});
