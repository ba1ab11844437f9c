// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are the pages'
import { Markup } from "jingu";
import nunjucks from "jingu/nunjucks";
import { describe, expect, test } from "vitest";
import { escapeAttribute } from "../../src/html/escaping/attribute.ts";
import { GOVUK, govukFixtures } from "../languages/nunjucks/govuk.mjs";
import { environment, LANGUAGES, type LanguageName } from "./support.ts";

const EVIL = "javascript:alert(1)";
const TEMPLATES = {
  base: "<script>{% block js %}go('{{ v }}');{% endblock %}</script>",
  attributes: " href={{ v }}",
  open: "<script>",
};

function render(language: LanguageName, source: string, v: unknown): string {
  return environment(language, TEMPLATES).fromString(source).render({ v });
}

describe.each(LANGUAGES)("in %s", (language) => {
  test.each([
    ['<a href="{{ v }}">', "\x01 JaVa\tScRiPt:x", '<a href="about:invalid">'],
    ['<form action="{{ v }}">', "vbscript:x", '<form action="about:invalid">'],
    ['<a href="java{{ v }}">', "script:x", '<a href="about:invalid">'],
    ['<a href="{{ v }}://a/" id=a>', "javascript", '<a href="about:invalid" id=a>'],
    ['<a href="{% if no %}/a{% endif %}{{ v }}">', EVIL, '<a href="about:invalid">'],
    ['<object data="{{ v }}">', "data:image/svg+xml,x", '<object data="about:invalid">'],
    ["<p class={{ v }} id=a>", "a b", "<p class=a&#32;b id=a>"],
    ["<p class={{ v }} id={{ v }}a>", "", '<p class="" id=a>'],
    [`<p onclick="go('{{ v }}')">`, "'\n", `<p onclick="go('\\u0027\\u000a')">`],
    ["<script>`{{ v }}`</script>", "`${a}", "<script>`\\u0060\\u0024{a}`</script>"],
    ["<script>/{{ v }}/</script>", "", "<script>/(?:)/</script>"],
    ['<p style="top: {{ v }}">', "0;a:b", '<p style="top: 0\\3b a\\3a b">'],
    ['<iframe srcdoc="{{ v }}">', "<b>", '<iframe srcdoc="&amp;lt;b&amp;gt;">'],
    ['<a{% include "attributes" %}>', EVIL, "<a href=about:invalid>"],
    ['{% extends "base" %}{% block js %}"{{ v }}"{% endblock %}', "\n", '<script>"\\u000a"</script>'],
    ["{% if v %}<script>{% endif %}'{{ v }}'{% if v %}</script>{% endif %}", "\n", "<script>'\\u000a'</script>"],
  ])("%s with %j", (source, value, expected) => {
    expect(render(language, source, value)).toBe(expected);
  });

  test.each([
    ['<a href="{{ v }}">', ["tel:+1", "app://a?b=1&c=2", "/javascript:a", "https://a/b c", "", new Markup(EVIL)]],
    ['<a href="{{ v|safe }}" src="/{{ v }}" title="{{ v }}">', [EVIL]],
    ['<img src="{{ v }}">', ["data:image/svg+xml,a"]],
    ["<script>go({{ v }})</script><p @click='go({{ v }})'>", [-1.5, 1e21, true, "café_1", [1, 2], ["a", "b"], "1, 2"]],
    ["<script>{{ v }}</script>", [new Markup("go()")]],
    ["<script>go('{{ v }}')</script>", ["Tom & Jerry's <b>, $5 (net)"]],
    ['<script type="text/template"><p>{{ v }}</p></script>', ["a (b)"]],
    ['<p style="color: {{ v }}">', ["rgb(0 0 0 / 50%)", "#fff", "'Open Sans', serif", "url(/a.png)"]],
    ['<p style="{{ v }}">', ["top: 0; left: 1px;"]],
    ['<p hx-vals="{{ v }}">', ['{"a": 1}']],
    ['<h{{ v }} data-{{ v }}="a" {{ v }}>', [2, "disabled"]],
    ["<input{{ v }}>", [" disabled", ""]],
  ])("%s keeps the bytes of ordinary and of safe data", (source, values) => {
    const before = environment(language, {}, { contextualEscaping: false }).fromString(source);
    for (const v of values) expect(render(language, source, v)).toBe(before.render({ v }));
  });

  test.each([
    ["\n<script>a = {{ v }}</script>", "go()", /:2:16: .*'tojson'/],
    ['<p :class="{{ v }}">', "a.b", /'tojson'/],
    ['<p hx-vals="{{ v }}">', "js:go()", /'tojson'/],
    ['<p {{ v }}="go()">', "a onclick", /name of an attribute/],
    ["<{{ v }}>", "script", /name of an element/],
    ["<style>{{ v }}</style>", "a { top: 0 }", /rules of a style sheet/],
    ['{% include "open" %}{{ v }}', "go()", /close it there/],
  ])("%j refuses %j", (source, value, message) => {
    expect(() => render(language, source, value)).toThrow(message);
  });

  test("plain text has no places", () => {
    const mail = environment(language, { "mail.txt": "Ada <{{ v }}>" }).getTemplate("mail.txt");
    expect(mail.render({ v: "a/b" })).toBe("Ada <a/b>");
  });
});

test.each([
  ["jinja", '<p id="{{ v|tojson }}">', "a", '<p id="&#34;a&#34;">'],
  ["jinja", '{% set j = v|tojson %}<p onclick="go({{ j }})">', "a", '<p onclick="go(&#34;a&#34;)">'],
  ["jinja", '<p onclick="go({{ v|tojson|forceescape }})">', "a", '<p onclick="go(&#34;a&#34;)">'],
  ["jinja", "<script>go({{ v|tojson|indent }})</script>", "é(", '<script>go("\\u00e9(")</script>'],
  ["jinja", '<a{{ {"href": v, "onclick": "go()"|safe}|xmlattr }}>', EVIL, '<a href="about:invalid" onclick="go()">'],
  ["jinja", '{% trans %}<a href="{{ v }}">{% endtrans %}', EVIL, '<a href="about:invalid">'],
  [
    "jinja",
    '{% set a %} {{ v }} {% endset %}{{ a|length }}<a href="{{ a|upper }}">',
    EVIL,
    '21<a href="about:invalid">',
  ],
  ["jinja", '{% set a %} id="{{ v }}" {% endset %}<a {{ a|trim }}>', "a b", '<a id="a b">'],
  ["jinja", '{% extends "base" %}{% block js %}{{ super() }}{% endblock %}', "\\", "<script>go('\\u005c');</script>"],
  ["jinja", `<script>{% cache "k" %}'{{ v }}'{% endcache %}</script>`, "\\", "<script>'\\u005c'</script>"],
  ["jinja", "{% for i in v %}<a id={{ i }}{% break %}{% endfor %}>", [""], '<a id="">'],
  ["jinja", '{% autoescape v == 1 %}<a href="{{ v }}">{% endautoescape %}', EVIL, `<a href="${EVIL}">`],
  ["nunjucks", `<p onclick="{{ 'go()' if v }}{{ v|dump }}">`, "a", '<p onclick="go()&quot;a&quot;">'],
  ["django", "<script>`{{ v|escapejs }}`</script>", "${a}'", "<script>`\\u0024{a}\\u0027`</script>"],
  [
    "django",
    '{% extends "base" %}{% block js %}{{ block.super }}{% endblock %}',
    "\\",
    "<script>go('\\u005c');</script>",
  ],
  ["django", '{% autoescape off %}<a href="{{ v }}">{% endautoescape %}', EVIL, `<a href="${EVIL}">`],
] as const)("in %s, %s", (language, source, value, expected) => {
  expect(render(language, source, value)).toBe(expected);
});

test("a stream does not wait for what follows a value that is escaped at run time", async () => {
  const template = environment("jinja").fromString("<p class={{ a }}>first{{ never }}");
  const chunks = template.generateAsync({ a: "a b", never: new Promise(() => {}) })[Symbol.asyncIterator]();
  let text = "";
  while (!text.endsWith("first")) text += (await chunks.next()).value;
  expect(text).toBe("<p class=a&#32;b>first");
});

test("a cached fragment is kept as it was escaped", () => {
  const template = environment("jinja").fromString('<a href="{% cache "k" %}{{ v }}{% endcache %}">');
  expect([EVIL, "/"].map((v) => template.render({ v }))).toEqual(Array(2).fill('<a href="about:invalid">'));
});

test("an attribute is escaped by its name", () => {
  expect(["HREF", "title"].map((name) => escapeAttribute(name, EVIL))).toEqual(["about:invalid", EVIL]);
  expect(() => escapeAttribute("onclick", "go()")).toThrow("'tojson'");
});

test("the fixtures of govuk-frontend keep their bytes", () => {
  const [before, after] = [false, true].map(
    (contextualEscaping) => new nunjucks.Environment(new nunjucks.FileSystemLoader(GOVUK), { contextualEscaping }),
  );
  for (const { source, context } of govukFixtures()) {
    expect(after.renderString(source, context)).toBe(before.renderString(source, context));
  }
});
