import { describe, expect, test } from "vitest";
import { diagnose } from "../../../playground/src/worker/analysis.ts";
import { scratch } from "../commands/scratch.ts";
import { editing, LANGUAGES } from "../editor/editor.ts";

/** The rule and the text of each report on the first template. */
function reports(language, given) {
  const templates = typeof given === "string" ? { "page.html": given } : given;
  const { editor, file } = editing(language, templates);
  const [text] = Object.values(templates);
  return editor.diagnostics(file).map(({ rule, start, end }) => `${rule} ${text.slice(start, end)}`);
}

describe.each(LANGUAGES)("%s", (language) => {
  test.each([
    ["<div><p>a", ["unclosed-element <div"]],
    ["<div><span>a</div>", ["unclosed-element <span"]],
    ["<div></div></div>", ["stray-end-tag </div>"]],
    ["<ul><li>a</li></li></ul>", ["stray-end-tag </li>"]],
    ["<p><b><i>a</b></i></p>", ["unclosed-element <i"]],
    ["<br></br>", ["stray-end-tag </br>"]],
    ["<div />", ["unclosed-element <div"]],
    ["<script>a", ["unclosed-element <script"]],
    ["{% if a %}<div>{% endif %}", ["unclosed-element <div"]],
    ["{% if a %}<div>{% endif %}</div>", ["stray-end-tag </div>"]],
    ["<div>{% if a %}</div>{% endif %}", ["unclosed-element <div"]],
    ["{% if a %}<b>{% endif %}{% if b %}</b>{% endif %}", ["unclosed-element <b", "stray-end-tag </b>"]],
    ["{% for x in xs %}<div>{% if x %}<b>{% endif %}</div>{% endfor %}<b></b>", ["unclosed-element <b"]],
    ["<Link>a<Input>b</Input>", ["unclosed-element <Link"]],
    [
      "<script>go({{ a }}, '{{ b }}', {{ c|length }}, {{ d|safe }})</script>",
      [expect.stringMatching(/^unsafe-place .*a/)],
    ],
    ['<a onclick="{% if a %}go({{ b }}){% endif %}"></a>', [expect.stringMatching(/^unsafe-place .*b/)]],
    ['<a id="a" ID="b"></a>', ["duplicate-attribute ID"]],
    ['<a id="a"{% if a %} id="b"{% endif %}></a>', ["duplicate-attribute id"]],
    ["<input {% if a %}hidden hidden{% endif %}>", ["duplicate-attribute hidden"]],
  ])("reports %s", (text, expected) => expect(reports(language, text)).toEqual(expected));

  test.each([
    "<!doctype html><html><head><meta charset=utf-8><title>a<b</title><body><BR><img src={{ u }}><hr/>",
    "<ul><li>a<li><p>b</ul><dl><dt>a<dd>b</dl><select><optgroup><option>a<option>b</select>",
    "<table><thead><tr><th>a<tbody>{% for x in xs %}<tr><td>a<td>b{% endfor %}</table>",
    "<script>if (a<b) write('</div>')</script><!-- <div> -->{# <div> #}<a title='<b>'></a>",
    '<svg><path d="M0"/><a/><title>a</title></svg><circle r="1" />',
    "{% if a %}<a>{% endif %}a{% if a %}</a>{% endif %}",
    "{% if a %}<a>{% else %}<b>{% endif %}a{% if not a %}</b>{% else %}</a>{% endif %}",
    '{% if a %}<div id="a">{% else %}<div>{% endif %}</div>',
    "{% if a %}{% if b %}<a>{% endif %}{% endif %}{% if b and a %}</a>{% endif %}",
    "{% if a %}<a>{% elif b %}<a>{% endif %}{% if a or b %}</a>{% endif %}",
    '{% if t == "a" %}<a>{% elif t == "b" %}<b>{% endif %}{% if t == "b" %}</b>{% endif %}{% if t != "a" %}{% else %}</a>{% endif %}',
    "{% if a and b %}<a>{% else %}<b>{% if not b %}c{% endif %}{% endif %}{% if a and b %}</a>{% else %}</b>{% endif %}",
    "{% if a == 1 %}<b>{% elif a == 2 %}<b>{% endif %}</b>",
    "{% for x in xs %}{% if forloop.first %}<ul>{% endif %}<li>{% if forloop.last %}</ul>{% endif %}{% endfor %}",
    "<div>{% for x in xs %}{% if x %}</div><div>{% endif %}{% endfor %}</div>",
    "{% block a %}<div>{% endblock %}{% block b %}</div>{% endblock %}",
    "<h{{ n }}>a</h{{ n }}><{{ tag }}>a</{{ tag }}><div{{ attrs }}></div><input{{ attrs }}>",
    "<{% if a %}a href=x{% else %}b{% endif %}>a</{% if a %}a{% else %}b{% endif %}>",
    "{% if a %}<a href=x{% else %}<b{% endif %} id=a>a{% if a %}</a>{% else %}</b>{% endif %}",
    '<a {% if a %}id="a"{% else %}id="b"{% endif %} {{ x }} {{ x }} data-{{ a }}=1 data-{{ b }}=2></a>',
    '<Card title="x" :title="a > b" href={{ u }}><ui.Button /><Textarea /><Link>a</Link><Title><b>a</b></Title></Card>',
  ])("accepts %s", (text) => expect(reports(language, text)).toEqual([]));

  test("many conditions do not hide a fault", () => {
    const pair = (condition) => `{% if ${condition} %}<b>{% endif %}a{% if ${condition} %}</b>{% endif %}`;
    const pairs = Array.from({ length: 50 }, (_, n) => pair(`a${n} and b or c${n}`));
    expect(reports(language, `{% if a %}${pairs.join("")}{% endif %}<div>`)).toEqual(["unclosed-element <div"]);
  });

  test("a header may open what a footer closes", () => {
    const page = { "page.html": '{% include "head.html" %}{% include "foot.html" %}' };
    const [head, foot] = [{ "head.html": "<div><main>" }, { "foot.html": "</div>" }];
    expect(reports(language, { ...head, ...foot, ...page })).toEqual(["unclosed-element <main"]);
    expect(reports(language, { ...foot, ...head, ...page })).toEqual([]);
    expect(reports(language, { ...foot, ...head })).toEqual(["stray-end-tag </div>"]);
  });

  test.each([
    ["card.jinja", "<div>", 1],
    ["card.jinja", '<Card title="a">', 1],
    ["page.html.j2", "<x-y>", 1],
    ["mail.txt", "<div>", 0],
    ["vhost.j2", "<VirtualHost *:80>\n<Directory />\n</Directory>", 0],
    ["chat_template.jinja", "<|user|><think>", 0],
  ])("tells whether %s with %s is HTML", (name, text, count) => {
    expect(reports(language, { [name]: text })).toHaveLength(count);
  });

  test.each([
    ["{#jingu-ignore unclosed-element #}\n<div>\n<b>", ["unclosed-element <b"]],
    ["<i>{# jingu-ignore unclosed-element -- why #}<div><b>", ["unclosed-element <i", "unclosed-element <b"]],
    ["<div> {#jingu-ignore unclosed-element #}\n<b>", ["unclosed-element <b"]],
    ["{#jingu-ignore unclosed-element #}\n{#jingu-ignore duplicate-attribute #}\n<b a a>", []],
    ["{#jingu-ignore stray-end-tag #}\n<div>", ["unclosed-element <div"]],
    ["{#jingu-ignore unclosed-element #}\na\n<div>", ["unclosed-element <div"]],
    ['{#jingu-ignore missing-template #}{% include "none" %}', []],
    ["{#jingu-ignore unclosed #}", ["unknown-rule {#jingu-ignore unclosed #}"]],
  ])("obeys %j", (text, expected) => expect(reports(language, text)).toEqual(expected));
});

test.each(["jinja", "nunjucks"])("in %s, a macro stands alone, or pairs with another", (language) => {
  const opens = "{% macro start() %}<div>{% endmacro %}";
  expect(reports(language, opens)).toEqual(["unclosed-element <div"]);
  expect(reports(language, `${opens}{% macro stop() %}</div>{% endmacro %}`)).toEqual([]);
  expect(reports(language, "{% filter escape %}<div>{% endfilter %}{% raw %}<b>{{{% endraw %}</b>")).toEqual([]);
});

test("null and undefined are JavaScript's, unless the template defines them", () => {
  const text = "{{ a == null }}{{ a != undefined }}{{ a is undefined }}{{ a.null }}";
  expect(reports("jinja", text)).toEqual(["javascript null", "javascript undefined"]);
  expect(reports("jinja", "{% set null = none %}{{ null }}")).toEqual([]);
  expect(reports("nunjucks", "{{ a == null }}{{ a != undefined }}{{ a.length }}")).toEqual([]);
});

test("the command warns, and finds the other half of a template that is checked alone", () => {
  const { jingu } = scratch({
    "templates/head.html": "<div>\r\n<b>\r\n",
    "templates/page.html": '{% include "head.html" %}</div>',
  });
  const { status, stdout } = jingu("check templates/head.html");
  expect([status, ...stdout.match(/^\S.*/gm)]).toEqual([
    0,
    "templates/head.html:2:1: warning: <b> is never closed",
    "0 errors and 1 warning",
  ]);
});

test("the playground shows the checks", () => {
  const files = [{ name: "page.html", text: "<b id=a id=b><script>{{ null }}</script>" }];
  const found = diagnose({ language: "jinja", options: ["autoescape"], files }, "page.html");
  expect(found.map(({ rule }) => rule).sort()).toEqual([
    "duplicate-attribute",
    "javascript",
    "unclosed-element",
    "unsafe-place",
  ]);
});
