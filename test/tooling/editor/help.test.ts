import { describe, expect, test } from "vitest";
import { dialectOf } from "../../../src/languages/django/dialect.ts";
import { HELP as DJANGO } from "../../../src/languages/django/tooling/help.ts";
import { helpOf, nameIn } from "../../../src/tooling/editor/help.ts";
import { parametersIn } from "../../../src/tooling/editor/signatures.ts";
import { ENVIRONMENTS, editing, LANGUAGES } from "./editor.ts";

const namesIn = (table) => new Set(Object.keys(table).map(nameIn));

describe.each(LANGUAGES)("the help for %s", (language) => {
  test("covers each tag, filter and global that completion offers", () => {
    const environment = ENVIRONMENTS[language]();
    environment.installNullTranslations?.();
    for (const text of ["{% ‸", "{{ a|‸", "{{ ‸", ...(language === "django" ? [] : ["{{ a is ‸"])]) {
      const { editor, at } = editing(language, text, environment);
      const { items } = editor.completions(...at);
      expect(items.filter(({ kind, summary }) => kind !== "keyword" && !summary)).toEqual([]);
    }
  });
});

test("Django's help covers the tags of all its libraries", () => {
  const { builtins, libraries } = dialectOf(new Map());
  const all = [builtins, ...libraries.values()];
  expect(namesIn(DJANGO.tags)).toEqual(new Set(all.flatMap(({ tags }) => [...tags.keys()])));
});

test("Jinja's help has each filter's parameters in their order", () => {
  const { filters } = ENVIRONMENTS.jinja().frontEnd.language.library;
  for (const { signature } of [...filters].flatMap(([name, filter]) => helpOf(name, filter))) {
    const params = (filters.get(nameIn(signature)).params ?? []).map((param) => param.replace("?", ""));
    if (params.some((param) => param.startsWith("*"))) continue;
    expect([signature, parametersIn(signature).map(({ name }) => name)]).toEqual([signature, params]);
  }
});

const forms = "{# One <input>. #}\n{% macro field(name, size=[1, 2], label='a, b') -%}{% endmacro %}";

test.each([
  ["jinja", "{{ a|trun‸cate }}", "truncate(length=255"],
  ["jinja", "{{ a is ‸odd }}", "An odd number"],
  ["jinja", "{{ ‸range(3) }}", "range(start, stop, step=1)"],
  ["jinja", "{% for a in b %}{% ‸else %}{% endfor %}", "{% for item in items %} … {% else %} … {% endfor %}"],
  ["jinja", "{% for a in b %}{{ loop.‸index }}{% endfor %}", "from 1"],
  [
    "jinja",
    '{% import "forms" as f %}{{ f.‸field() }}',
    "label='a, b')\n```\nOne \\<input\\>.\n\nDefined in forms, line 2",
  ],
  ["jinja", "{% set range = 1 %}{{ ‸range }}", "(variable) range"],
  ["nunjucks", "{{ a|‸dump }}", "JSON.stringify"],
  ["nunjucks", "{{ a is ‸truthy }}", "takes for true"],
  ["django", "{{ a|‸date }}", "date:format"],
  ["django", "{% block a %}{{ block.‸super }}{% endblock %}", "in the parent template"],
  ["django", "{% ‸csrf_token %}", "hidden input"],
])("hover in %s: %j", (language, page, wanted) => {
  const { editor, at } = editing(language, { page, forms });
  expect(editor.hover(...at).markdown).toContain(wanted);
});

test("a filter that the application replaces loses the built-in help", () => {
  const { editor, at } = editing("jinja", "{{ a|‸title }}", ENVIRONMENTS.jinja().addFilter("title", String));
  expect(editor.hover(...at).markdown).not.toContain("capital");
});

test.each([
  ["jinja", "{{ a|truncate(‸", "length=255"],
  ["jinja", "{{ a|truncate(f(1, 2), [3, ‸4]) }}", "killwords=false"],
  ["jinja", '{{ a|truncate(end="‸") }}', 'end="..."'],
  ["jinja", "{{ a|format(1, 2, ‸", "*args"],
  ["jinja", "{% if (a is divisibleby(‸", "num"],
  ["jinja", '{% from "forms" import field %}{% call field("a", ‸', "size=[1, 2]"],
  ["nunjucks", '{% import "forms" as f %}{{ f.field(label=‸', "label='a, b'"],
  ["nunjucks", '{{ a|replace("a", ‸) }}', "new"],
  ["django", "{{ a|upper|truncatewords:‸", "length"],
])("signature help in %s: %j", (language, page, wanted) => {
  const { editor, at } = editing(language, { page, forms });
  const [{ signature, parameters, active }] = editor.signatures(...at);
  expect(signature.slice(parameters[active].start, parameters[active].end)).toBe(wanted);
});
