import plugin from "jingu/prettier";
import { format, formatWithCursor, getFileInfo } from "prettier";
import { describe, expect, test } from "vitest";

const pretty = (text, options = {}) => format(text, { parser: "jinja", plugins: [plugin], ...options });
const lines = (...parts) => parts.join("\n");

async function expectFormat(text, expected, options = {}) {
  expect(await pretty(text, options)).toBe(expected);
  expect(await pretty(expected, options)).toBe(expected);
}

describe("spacing", () => {
  test.each([
    ["{{a+b*-c}}", "{{ a + b * -c }}"],
    ["{{a-1}}{{ a - - 1}}{{(a)-1}}", "{{ a - 1 }}{{ a - -1 }}{{ (a) - 1 }}"],
    ["{{ x | default ( 1 , boolean = true ) | ns . f (2) }}", "{{ x|default(1, boolean=true)|ns.f(2) }}"],
    ["{{ a [ 1 : -1 ] [ :: 2 ] . b . 0 }}", "{{ a[1:-1][::2].b.0 }}"],
    ["{{f( * a , ** b )**2}}", "{{ f(*a, **b) ** 2 }}"],
    ["{{ { 1:[ 2,( 3, ) ] , } }}", "{{ {1: [2, (3,)],} }}"],
    ["{{not(a)and(b)in[c]if(d)else-e}}", "{{ not (a) and (b) in [c] if (d) else -e }}"],
    ["{{ x . if (1) }}{{ in [0] }}", "{{ x.if(1) }}{{ in[0] }}"],
    ["{{x is  not divisibleby (3)}}{{x is in[1]}}", "{{ x is not divisibleby(3) }}{{ x is in [1] }}"],
    ["{{xs|map( (v,k)=>v*k )|filter(x=>-x)}}", "{{ xs|map((v, k) => v * k)|filter(x => -x) }}"],
    ["{{[x*2 for x in(xs)if x]}}", "{{ [x * 2 for x in (xs) if x] }}"],
    ["{{ {k:v for k,v in pairs} }}", "{{ {k: v for k, v in pairs} }}"],
    ["{{ 0X1F+1_000+1E3+True }}", "{{ 0X1F + 1_000 + 1E3 + True }}"],
    ["{{\n  a\n}}", "{{ a }}"],
    ["{%set a,b=1,2%}{%set ns . x=1%}", "{% set a, b = 1, 2 %}{% set ns.x = 1 %}"],
    ["{%macro m (a,b = 1)%}{%endmacro%}", "{% macro m(a, b=1) %}{% endmacro %}"],
    ["{%call (a)m ()%}{%endcall%}", "{% call(a) m() %}{% endcall %}"],
    ["{%filter indent (2) | e%}{%endfilter%}", "{% filter indent(2)|e %}{% endfilter %}"],
    ["{%block  a-1  scoped%}{%endblock a-1%}", "{% block a-1 scoped %}{% endblock a-1 %}"],
    [
      "{%for(a,b)in c if(a)recursive%}{%break%}{%endfor%}",
      "{% for (a, b) in c if (a) recursive %}{% break %}{% endfor %}",
    ],
    ["{%include['a']ignore  missing%}", '{% include ["a"] ignore missing %}'],
    ["{%do a.b(1)%}", "{% do a.b(1) %}"],
    ["{%trans n = a-1%}{{n}}{%pluralize%}{%endtrans%}", "{% trans n=a - 1 %}{{ n }}{% pluralize %}{% endtrans %}"],
  ])("%j", (text, expected) => expectFormat(text, expected));
});

describe("quotes", () => {
  test.each([
    [`{{ 'a' }}`, `{{ "a" }}`],
    [String.raw`{{ 'it\'s \\' }}`, String.raw`{{ "it's \\" }}`],
    [`{{ 'say "a"' }}`, `{{ 'say "a"' }}`],
    [`<a href="{{ f('a') }}" b={{ 'c' }}>`, `<a href="{{ f('a') }}" b={{ "c" }}>`],
  ])("%s", (text, expected) => expectFormat(text, expected));

  test.each([
    `<script>fetch("{{ url_for('p') }}")</script>`,
    `url: "https://{{ host }}/{{ f('a') }}"`,
    `It's "{{ f('a') }}"`,
    `f('"', "{{ f('a') }}")`,
    String.raw`x = "a \" {{ f('a') }}"`,
    `html = '<a href="{{ f('a') }}">'`,
    `<a class="a\n  {{ f('a') }}">\n{{ "b" }}`,
  ])("none are nested in %j", (text) => expectFormat(text.replace('"b"', "'b'"), text));

  test("a stray quote counts only on its line", () => expectFormat(`5" {{ a }}\n{{ 'b' }}`, `5" {{ a }}\n{{ "b" }}`));

  test("singleQuote", () => expectFormat(`{{ "a" ~ "it's" }}`, `{{ 'a' ~ "it's" }}`, { singleQuote: true }));
});

describe("what is kept", () => {
  test.each([
    "",
    " \n\n",
    "\ufeff{{ a }}",
    "text  \n\n\n\t{{ a }}  \n\n\n",
    "{#comment  {{a}}#}{#- b +#}",
    "{%raw%}{{a}}{%  endraw -%}",
    '{{ "a  \n   b" }}',
    "{{ 1 . 5 }}",
    "{%mine  a+b , 'c'%}",
    `<Code text="{{x}} {%if  'a'%}{%endif%}" more={{ y }} />`,
    "{%mine%}{%mine  1%}{% else %}{%endmine%}{%  endmine%}",
    "{# prettier-ignore #}\n{%if a%}{{b}}{%endif%}",
    "{#- prettier-ignore-start -#}{{a}}{{b}}",
  ])("%j", (text) => expectFormat(text, text));

  test("whitespace marks", () => expectFormat("{%+if a-%}{{-b-}}{%-endif+%}", "{%+ if a -%}{{- b -}}{%- endif +%}"));
  test("a sign is no mark", () => expectFormat("{{ -a}}", "{{ -a }}"));
  test("an unknown tag, but not its body", () => expectFormat("{%x%}{{a}}{%endx%}", "{%x%}{{ a }}{%endx%}"));

  test("an ignored tag, but not the next", () =>
    expectFormat("{# prettier-ignore #}{{a}}{{b}}", "{# prettier-ignore #}{{a}}{{ b }}"));

  test("an ignored range, but not what follows", () => {
    const range = "{# prettier-ignore-start #}{%if a%}{{b}}{# prettier-ignore-end #}";
    return expectFormat(`${range}{%endif%}`, `${range}{% endif %}`);
  });
});

describe("long tags", () => {
  const narrow = { printWidth: 30 };
  test.each([
    [
      "  {{ field(name, label=text, size=20) }}",
      lines("  {{ field(", "    name,", "    label=text,", "    size=20", "  ) }}"),
    ],
    ["{{ plot({1: [alpha, beta], 2: [gamma]}) }}", lines("{{ plot({", "  1: [alpha, beta],", "  2: [gamma]", "}) }}")],
    ["{{ users|select|map(upper)|join(sep) }}", lines("{{ users", "  |select", "  |map(upper)", "  |join(sep) }}")],
    ["{{ first == 1 and second not in third }}", lines("{{ first == 1", "  and second not in third }}")],
    ["{{ [a + b for a, b in pairs if ok] }}", lines("{{ [", "  a + b", "  for a, b in pairs", "  if ok", "] }}")],
    ["{{ [1000, 2000, 3000, 4000, 5000, 6000] }}", lines("{{ [", "  1000, 2000, 3000, 4000,", "  5000, 6000", "] }}")],
    ["{% from a import first, second, third %}", lines("{% from a import first,", "  second, third %}")],
    ["{{ [a, b,\n] }}", lines("{{ [", "  a,", "  b,", "] }}")],
    ["a line of text {{ a if b else c }}", "a line of text {{ a if b else c }}"],
    ["a line of text that is far too long {{ f(a, b) }}", "a line of text that is far too long {{ f(a, b) }}"],
  ])("%j", (text, expected) => expectFormat(text, expected, narrow));

  test.each([
    `<a class="link" href="{{ url_for('blog.update', id=post.id, next=here) }}">`,
    "{{ field(name, label=text, size=20) }} text",
    "text {% if a %}{{ field(name, label=text, size=20) }}{% endif %}",
    "{{ field(name, label=text, size=20) }}{# a #}{{ b }}.",
  ])("a tag beside text stays whole: %j", (text) => expectFormat(text, text, narrow));

  test("text on other lines does not count", () =>
    expectFormat("a\n{{ f(a, b) }}\nb", "a\n{{ f(\n  a,\n  b\n) }}\nb", { printWidth: 12 }));

  test("a tag that just fits stays on its line", async () => {
    await expectFormat("{{ f(a, b) }}", "{{ f(a, b) }}", { printWidth: 13 });
    await expectFormat("{{ f(a, b) }}", "{{ f(\n  a,\n  b\n) }}", { printWidth: 12 });
  });

  test("tabWidth and useTabs", async () => {
    await expectFormat("{{ f(a, b) }}", "{{ f(\n    a,\n    b\n) }}", { printWidth: 9, tabWidth: 4 });
    await expectFormat("\t{{ f(a, b) }}", "\t{{ f(\n\t\ta,\n\t\tb\n\t) }}", {
      printWidth: 16,
      tabWidth: 4,
      useTabs: true,
    });
  });
});

describe("other syntax", () => {
  test("delimiters", () => {
    const options = {
      blockStartString: "<%",
      blockEndString: "%>",
      variableStartString: "<%=",
      variableEndString: "%>",
    };
    return expectFormat("<%if a%><%=b%>{{c}}<%endif%>", "<% if a %><%= b %>{{c}}<% endif %>", options);
  });

  test("a tag in which a closing delimiter would arise is left alone", () =>
    expectFormat("{{a | f.g |f.", "{{a | f.g |f.", { variableEndString: "|f." }));

  test("line statements break only inside brackets", () =>
    expectFormat(
      lines("  #if first_name and last_name :  ", "", "## a  comment", "#set a=[first_name,last_name]", "#endif"),
      lines(
        "  # if first_name and last_name:  ",
        "",
        "## a  comment",
        "# set a = [",
        "  first_name,",
        "  last_name",
        "]",
        "# endif",
      ),
      { lineStatementPrefix: "#", lineCommentPrefix: "##", printWidth: 20 },
    ));
});

describe("in Prettier", () => {
  test("endOfLine", async () => {
    expect(await pretty("a\r\n{{b}}\r\n", { endOfLine: "auto" })).toBe("a\r\n{{ b }}\r\n");
    expect(await pretty("a\r\n{{b}}\r\n")).toBe("a\n{{ b }}\n");
  });

  test.each([
    ["{# @format #}\n", true],
    ["#!/bin/sh\n{#-\n  Hosts.\n  @prettier\n-#}", true],
    ["<!-- @format -->", true],
    ["# @format\n", true],
    ["", false],
    ["{# me@format.example #}", false],
    ["{# a #}{# @format #}", false],
  ])("requirePragma with %j", (head, isFormatted) =>
    expectFormat(`${head}{{a}}`, head + (isFormatted ? "{{ a }}" : "{{a}}"), { requirePragma: true }),
  );

  test("@noformat", () => expectFormat("{# @noformat #}{{a}}", "{# @noformat #}{{a}}"));

  test("the parser is told from the file's name", async () => {
    expect((await getFileInfo("page.html.j2", { plugins: [plugin] })).inferredParser).toBe("jinja");
  });

  test("the cursor stays with its text", async () => {
    const result = await formatWithCursor("{{a}}{{b}}", { parser: "jinja", plugins: [plugin], cursorOffset: 8 });
    expect(result.formatted.slice(0, result.cursorOffset)).toBe("{{ a }}{{ b");
  });

  test.each([
    ["a\n{{ b c }}", "expected the end of the tag, got 'c' (2:6)"],
    ["{% if a %}", "still needs its 'endif'"],
    ["{% endfor %}", "unexpected 'endfor'"],
    ["{% trans %}", "still needs its 'endtrans'"],
    ["{% mine", "unknown tag 'mine'"],
    ["{% do a + %}", "expected an expression"],
  ])("%j is refused", async (text, message) => {
    const error = await pretty(text).catch((thrown) => thrown);
    expect(error.name).toBe("TemplateSyntaxError");
    expect(error.message).toContain(message);
  });
});
