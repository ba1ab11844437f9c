import fc from "fast-check";
import { format as prettier } from "prettier";
import { describe, expect, test } from "vitest";
import plugin from "../../../src/hosts/prettier.ts";
import { TOOLING } from "../../support/tooling.ts";
import { SAVED_AS, scratch } from "../commands/scratch.ts";
import { ENVIRONMENTS, LANGUAGES } from "../editor/editor.ts";

const indent = (language, text, options = {}, name = undefined) =>
  TOOLING[language].format({ text, name }, { indentHtml: true, ...options });
const flat = (text) => text.replace(/^ +/gm, "");

const PAGE = `{% block body %}
  <ul
    id="a"
    {% if a %}
      hidden
    {% endif %}
  >
    {% for x in xs %}
      {# note #}
      <li>
        <img src="a">
        {{ x }}

      <li>b
    {% endfor %}
  </ul>
  {% if a %}
    <a href="a">
  {% endif %}
  text
  {% if a %}
    </a>
  {% endif %}
  {% if a %}
    <div id="a">
  {% else %}
    <div>
  {% endif %}
    <Card title="x" :rows="a > b" href={{ u }}>
      <ui.Button />
      <Textarea />
      <Link>
        <h{{ n }}>
          a
        </h{{ n }}>
      </Link>
    </Card>
  </div>
{% endblock %}
`;

describe.each(LANGUAGES)("%s", (language) => {
  test("indents elements and tags together", () => {
    expect(indent(language, flat(PAGE))).toBe(PAGE);
    expect(indent(language, PAGE.replace(/\n(?=.)/g, "\n\t   "))).toBe(PAGE);
    expect(indent(language, flat(PAGE), { indentHtml: false })).toBe(flat(PAGE));
  });

  const [raw, message] = language === "django" ? ["verbatim", "blocktrans"] : ["raw", "trans"];
  test.each([
    "<pre>\na\n <b>\n{% if a %}\nb\n{% endif %}\n</b>\n</pre>",
    "<textarea{{ attrs }}>\na\n</textarea>",
    "<script>\n`\n{% if a %}\n<p>\n{% endif %}`\n</script>",
    "<style>\na {}\n</style>",
    '<p style="white-space: pre-wrap">\na\n</p>',
    '<a title="a\nb\n{% if a %}\nc{% endif %}"></a>',
    "<!--\n<p>\n-->",
    `{% ${raw} %}\n<p>{{a}}</p>\n{% end${raw} %}`,
    `{% ${message} %}\n<b>a</b>\n{% end${message} %}`,
    "{% filter upper %}\n<p>a</p>\n{% endfilter %}",
    "{% markdown %}\n<p>a</p>\n{% endmarkdown %}",
    "{# prettier-ignore #}{% if a %}\n<b>{{a}}</b>\n{% endif %}",
  ])("leaves alone the inside of %j", (inner) => {
    expect(indent(language, `<div>\n${inner}\n<br>\n</div>`)).toBe(`<div>\n  ${inner}\n  <br>\n</div>`);
  });

  test.each([
    ["values.yaml.j2", "a:\n  b: <p>\n{% if a %}\n  c: 1\n{% endif %}"],
    ["nginx.j2", "{% if a %}\nlisten;\n{% endif %}"],
    ["mail.html", "{% if a %}\nHello,\n\n   bye\n{% endif %}"],
    ["child.html", "<br>{% block script %}\nif (a)\n    b()\n{% endblock %}"],
    ["post.njk", "---\na:\n  b: <div>\n---\n<p>a</p>"],
  ])("leaves %s as it is", (name, text) => expect(indent(language, text, {}, name)).toBe(text));
});

describe.each(["jinja", "nunjucks"])("%s", (language) => {
  test.each([
    ["<p>\n{% set a %}\n<b>a</b>\n{% endset %}\n</p>", {}, "<p>\n  {% set a %}\n<b>a</b>\n{% endset %}\n</p>"],
    ["<p>a\n{%- if a -%}\nb\n{%- endif -%}\n</p>", {}, "<p>a\n  {%- if a -%}\n    b\n  {%- endif -%}\n</p>"],
    ["<p>a{% if a %}\nb\n{% endif %}\n</p>", { trimBlocks: false }, "<p>a{% if a %}\n    b\n  {% endif %}\n</p>"],
    ["<p>a{% if a %}\nb\n{% endif %}\n</p>", {}, "<p>a{% if a %}\nb\n  {% endif %}\n</p>"],
    ["<p><i>a</i>{% if a %}\n<b></b>{% endif %}</p>", {}, "<p><i>a</i>{% if a %}\n<b></b>{% endif %}</p>"],
    ["<p>a{% if a %}\n<b></b>{% endif %}</p>", { trimBlocks: true }, "<p>a{% if a %}\n<b></b>{% endif %}</p>"],
    ["<p>\n{% if a %}\nb\n{% endif %}\n</p>", { trimBlocks: true }, "<p>\n  {% if a %}\n    b\n  {% endif %}\n</p>"],
    ["<p>\n<b>a</b>\n</p>", { useTabs: true }, "<p>\n\t<b>a</b>\n</p>"],
  ])("indents %j with %j", (text, options, expected) => expect(indent(language, text, options)).toBe(expected));

  test.each([
    "{% macro m() %}\n<b>a</b>\n{% endmacro %}<pre>{{ m() }}</pre>",
    "{% macro m() %}<pre>{{ caller() }}</pre>{% endmacro %}{% call m() %}\n<b>a</b>\n{% endcall %}",
  ])("leaves alone what %j prints in a pre", (text) => expect(indent(language, text)).toBe(text));
});

test.each(LANGUAGES)(
  "in %s, the page stays the same, and a second run changes nothing",
  (language) => {
    const hasMarks = language !== "django";
    const sign = fc.constantFrom("", "", "", ...(hasMarks ? ["-"] : []), ...(language === "jinja" ? ["+"] : []));
    const tag = (code) => fc.tuple(sign, sign).map(([a, b]) => `{%${a} ${code} ${b}%}`);
    const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
    const space = fc.constantFrom("", "\n", "\n", "\n  ", "\n\t", " \n", "\n\n", "\r\n");
    const { body } = fc.letrec((tie) => ({
      body: joined(
        fc.array(joined(space, tie("item")), { maxLength: 3 }).map((items) => items.join("")),
        space,
      ),
      item: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          "w",
          "<br>",
          "{{ a }}",
          "{{ empty }}",
          "{# c #}",
          ...(hasMarks ? ["{{- a -}}", "{#- c -#}"] : []),
        ),
        joined(fc.constant("<b>"), tie("body"), fc.constant("</b>")),
        joined(fc.constant("<pre>"), tie("body"), fc.constant("</pre>")),
        joined(tag("if a"), tie("body"), tag("endif")),
        joined(tag("if empty"), tie("body"), tag("else"), tie("body"), tag("endif")),
        joined(tag("for x in xs"), tie("body"), tag("endfor")),
        joined(tag("if empty"), tie("body"), tag("endif")),
        ...(language === "jinja"
          ? [joined(tag("for x in xs"), tie("body"), tag("continue"), space, tag("endfor"))]
          : []),
      ),
    }));
    const whitespace = hasMarks ? fc.record({ trimBlocks: fc.boolean(), lstripBlocks: fc.boolean() }) : fc.constant({});
    const shown = (text, options) => {
      let depth = 0;
      const html = ENVIRONMENTS[language](options)
        .fromString(text)
        .render({ a: "a", empty: "", xs: [1, 2] });
      return html.replace(/<\/?pre>|\s+/g, (found) => {
        depth += Number(found === "<pre>") - Number(found === "</pre>");
        return depth > 0 || found === "</pre>" ? found : " ";
      });
    };
    const property = fc.property(body, whitespace, (text, options) => {
      const indented = indent(language, text, options);
      expect(shown(indented, options)).toBe(shown(text, options));
      expect(indent(language, indented, options)).toBe(indented);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  },
  100000,
);

test.each(LANGUAGES)("the Prettier plugin indents %s", async (parser) => {
  expect(await prettier(flat(PAGE), { parser, plugins: [plugin], indentHtml: true })).toBe(PAGE);
});

test("the command indents files however they are saved", () => {
  const saved = (text) => Object.values(SAVED_AS).map((save) => save(text));
  const { jingu, read } = scratch(Object.fromEntries(saved(flat(PAGE)).map((bytes, index) => [`${index}.dj`, bytes])));
  expect(jingu("format . --indent-html --language django --ext dj")).toMatchObject({ status: 0, stderr: "" });
  expect(saved("").map((_, index) => read(`${index}.dj`))).toEqual(saved(PAGE));
});
