import { DictLoader } from "jingu";
import { describe, expect, test } from "vitest";
import { Library } from "../../../src/languages/django/library.ts";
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

const MACRO = "{% macro m(‸size=1) %}{{ size }}{% endmacro %}";

describe.each(LANGUAGES)("in %s", (language) => {
  const loop = (body) => `{% for ‸row in rows %}${body}{% endfor %}`;
  test.each([
    [{ page: loop("{% include name %}"), part: "{{ row }}" }, "page hands 'row' to a template that is"],
    [{ page: loop('{% include "middle" %}'), middle: "{% include name %}" }, "middle hands 'row'"],
    [{ page: loop('{% include "of/a/library" %}') }, "missing"],
    [{ a: loop('{% include "part" %}'), b: '{% include "part" %}', part: "{{ row }}" }, "when b is rendered"],
    [{ a: loop('{% include "part" %}'), b: "{% include name %}", part: "{{ row }}" }, "when b is rendered"],
    [{ tree: `{{ row }}${loop('{% include "tree" %}')}` }, "tree"],
    [{ page: '{% extends "of/a/library" %}{% block ‸a %}{% endblock %}' }, "a parent that is missing"],
    [{ base: "{% block ‸a %}{% endblock %}", b: "{% extends c %}{% block fresh %}{% endblock %}" }, "at run time"],
  ])("refuses to rename in %j", (files, reason) => expect(refusal(language, files)).toThrow(reason));

  test("a computed include elsewhere does not hinder a rename", () =>
    expectRename(language, {
      page: "{% for «row» in rows %}{{ «row» }}{% endfor %}{% include x %}",
      data: "{{ row }}",
    }));
});

describe.each(["jinja", "nunjucks"])("in %s", (language) => {
  const macro = "{% macro m(«size»=1) %}{{ «size» }}{% endmacro %}";
  test.each([
    [`${macro}{% set n = m %}{% set o = n %}{{ n(«size»=2) }}{{ o(«size»=3) }}`],
    [{ forms: macro, page: '{% import "forms" as f %}{% set n = f.m %}{{ n(«size»=2) }}' }],
    [{ forms: `${macro}{% set n = m %}`, page: '{% from "forms" import n as o %}{{ o(«size»=2) }}' }],
    [`${macro}{% macro n(size) %}{% endmacro %}{{ [m][0](2) }}{{ n(size=3) }}`],
    ["{% macro m(«a»=1, b=«a») %}{{ b }}{% endmacro %}{{ m() }}"],
    ["{% macro «m»() %}1{% endmacro %}{% set n = «m» %}{{ n() }}"],
    ["{% macro a() %}{{ «b»() }}{% endmacro %}{% macro «b»() %}1{% endmacro %}{{ a() }}"],
  ])("renames in %j", (files) => expectRename(language, files));

  test.each([
    [`${MACRO}{% for n in [m] %}{{ n(size=2) }}{% endfor %}`, "passes 'size' to 'n'"],
    [`${MACRO}{% macro run(f) %}{{ f(size=2) }}{% endmacro %}{{ run(m) }}`, "passes 'size' to 'f'"],
    [`${MACRO}{{ (m if a else b)(size=2) }}`, "passes 'size' to a function"],
    [`${MACRO}{% set n = m %}{% if a %}{% set n = b %}{% endif %}{{ n(size=2) }}`, "passes 'size' to 'n'"],
    [`${MACRO}{{ m(fresh=2) }}`, "as a keyword"],
    ["{% macro m() %}{{ caller(a=1) }}{% endmacro %}{% call(‸a) m() %}{{ a }}{% endcall %}", "to 'caller'"],
    ["{% macro m() %}{% set c = caller %}{{ c(a=1) }}{% endmacro %}{% call(‸a) m() %}{% endcall %}", "to 'c'"],
    [{ forms: MACRO, page: "{% import name as f %}{{ f.m(size=2) }}" }, "passes 'size' to 'm'"],
    [{ forms: "{% set ‸a = 1 %}", page: '{% import "forms" as f %}{{ f["a"] }}' }, "page uses 'f'"],
    [{ forms: "{% set ‸a = 1 %}", page: '{% import "forms" as f %}{{ f.fresh }}' }, "page uses 'f'"],
    [{ forms: "{% set ‸a = 1 %}", page: "{% from name import a %}" }, "known only at run time"],
    [{ page: '{% from "of/a/library" import ‸a %}' }, "known only at run time"],
    [{ page: "{% extends name %}{% set ‸a = 1 %}", base: "{{ a }}" }, "known only at run time"],
    ["{% if c %}{% set ‸x = 1 %}{% endif %}{{ x }}", "data from the application"],
  ])("refuses to rename in %j", (files, reason) => expect(refusal(language, files)).toThrow(reason));
});

test.each([
  ["jinja", `${MACRO}{{ m(**options) }}`, "through '**'"],
  ["jinja", `${MACRO}{% macro n() %}{{ m(**kwargs) }}{% endmacro %}{{ n(size=2) }}`, "through '**'"],
  ["jinja", "{% macro m() %}{{ caller(**o) }}{% endmacro %}{% call(‸a) m() %}{% endcall %}", "through '**'"],
  ["jinja", "{% set f = ‸a => a %}{{ f(a=1) }}", "passes 'a' to 'f'"],
  ["jinja", `${MACRO}{{ m.arguments }}`, "the names of the parameters"],
  ["jinja", "{% macro ‸m() %}{% endmacro %}{{ m.name }}", "can show its name"],
  ["jinja", "{% macro m(‸caller=1) %}{{ caller }}{% endmacro %}", "a meaning of its own"],
  ["jinja", "{% block ‸a %}{% endblock %}{{ self[name]() }}", "depend on their names"],
  ["jinja", { base: "{{ self.a() }}", page: '{% extends "base" %}{% block ‸a %}{% endblock %}' }, "another block"],
  ["nunjucks", `${MACRO}{{ m({ size: 2, __keywords: true }) }}`, "through '__keywords'"],
  ["nunjucks", "{% macro m(‸x=x) %}{{ x }}{% endmacro %}", "data from the application"],
  ["jinja", { page: "{% for ‸a in rows if b %}{% include name %}{% endfor %}" }, "known only at run time"],
  ["nunjucks", `${MACRO}{{ m("size"=2) }}`, "passes 'size'"],
  ["nunjucks", { page: '{% set ‸a = 1 %}{% import "lib" as f with context %}{{ a }}', lib: "{% set a = 2 %}" }, "lib"],
  ["django", "{% include name with ‸a=1 %}", "known only at run time"],
  ["django", '{% block a %}{% cycle "x" "y" as ‸c %}{% endblock %}{{ c }}', "another 'c'"],
  ["django", "{% if a %}{% firstof 1 as ‸x %}{% endif %}{{ x }}", "data from the application"],
  ["django", "{% with ‸csrf_token=a %}{% csrf_token %}{% endwith %}", "from its context"],
  ["django", "{% block ‸a %}{{ block.name }}{% endblock %}", "depend on their names"],
  ["django", { list: "{% partialdef ‸row %}{% endpartialdef %}", page: "{% include name %}" }, "may ask for '#row'"],
])("refuses to rename in %s: %j", (language, files, reason) => expect(refusal(language, files)).toThrow(reason));

test("refuses a variable that one of the application's Django tags can read", () => {
  const builtins = [new Library().simpleTag("peek", (context) => context.get("a"), { takesContext: true })];
  const { editor, at } = editing("django", "{% with ‸a=1 %}{% peek %}{% endwith %}", ENVIRONMENTS.django({ builtins }));
  expect(() => editor.rename(...at, "b")).toThrow("from its context");
});

test("refuses a name that a tag would take for a word of its own", () => {
  const text = '{% with ‸a=1 %}{% firstof 0 a "x" %}{% endwith %}';
  expect(refusal("django", text, "as")).toThrow("could not be used");
});
