import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

// What docs/templates/differences.md promises about the language.

describe.each(ALL_WAYS)("$title", ({ render, failure, environment, run }) => {
  test.each([
    ...["a.html", "a.HTM", "a.xml", "a.xhtml", "a.svg", "a.html.j2", "a.svg.jinja", "a.xml.JINJA2"].map((name) => [
      name,
      "&lt;",
    ]),
    ...["a.txt", "a.j2", "a.html.txt", "html", undefined].map((name) => [name, "<"]),
  ])("by default, %s prints '<' as %s", async (name, expected) => {
    expect(await render("{{ '<' }}", {}, { name })).toBe(expected);
  });

  test.each([
    ["a key comes before a method when read", "{{ order.items }} {{ order.items()|list }}", "[1] [('items', [1])]"],
    ["block names may hold hyphens", "{% block side-bar %}a{% endblock side-bar %}{{ self['side-bar']() }}", "aa"],
    ["else does not run after a break", "{% for x in [1] %}{% break %}{% else %}empty{% endfor %}", ""],
    [
      "an include without context stays in its capture",
      "{% filter upper %}a{% include 'b' without context %}{% endfilter %}",
      "AB",
    ],
    [
      "a block obeys the autoescape tag",
      "{% autoescape true %}{% block a %}{{ lt }}{% endblock %}{% endautoescape %}",
      "&lt;",
    ],
    [
      "constants mean what variables do",
      "{% autoescape true %}{{ '<b>'|safe ~ '<' }}{% endautoescape %} {{ -2 ** two }}",
      "<b>&lt; 4",
    ],
    [
      "an int finds digit keys on a plain object",
      "{{ ports[80] }} {{ 80 in ports }} {{ ports }}",
      "http True {'80': 'http'}",
    ],
    [
      "objects print without an address",
      "{{ [1]|select }} {{ 'a'.upper }}",
      "<generator object> <built-in method upper>",
    ],
    ["methods take keywords", "{{ {}.get('a', default=1) }}", "1"],
    [
      "a loop walks the entries that a dict had at its start",
      "{% set d = {'a': 1, 'b': 2} %}{% for k in d %}{{ d.pop(k) }}{% endfor %}",
      "12",
    ],
    ["an undefined value is never the same as another", "{% set a = missing %}{{ a is sameas a }}", "False"],
  ])("%s", async (_, source, expected) => {
    const context = { order: { items: [1] }, lt: "<", two: 2, ports: { 80: "http" } };
    expect(await render(source, context, { templates: { b: "b" }, extensions: ["loopcontrols"] })).toBe(expected);
  });

  test.each([
    ["{{ '\\N{BULLET}' }}", "named escapes are not supported"],
    ["{{ 'a'.encode('shift_jis') }}", "the encoding 'shift_jis' is not supported"],
    ["{{ (-8) ** 0.5 }}", "a fractional power of a negative number"],
    ["{{ 1 == 2 and 1|xyzzy }}", "unknown filter 'xyzzy'"],
    ["{{ plain.update({(1, 2): 3}) }}", "use a Map"],
    ["a {#", "the comment is never closed"],
  ])("%s is refused", async (source, reason) => {
    expect((await failure(source, { plain: {} })).reason).toContain(reason);
  });

  test("an imported template that holds state starts afresh in each render", async () => {
    const templates = {
      ids: "{% set n = namespace(last=0) %}{% macro next() %}{% set n.last = n.last + 1 %}{{ n.last }}{% endmacro %}",
    };
    const page = environment({ templates }).fromString("{% import 'ids' as ids %}{{ ids.next() }}{{ ids.next() }}");
    expect([await run(page), await run(page)]).toEqual(["12", "12"]);
  });

  test("./ means beside the template, and failing that the root, as in Jinja", async () => {
    const templates = { "shop/a": "beside", "./a": "root", "./b": "root" };
    const options = { name: "shop/page", templates };
    expect(await render("{% include './a' %} {% include './b' %}", {}, options)).toBe("beside root");
    expect((await failure("{% include './c' %}", {}, options)).templates).toEqual(["shop/c"]);
  });
});
