import { Environment, TemplateAssertionError, TemplateSyntaxError } from "jingu";
import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

function refusal(source, options) {
  try {
    new Environment(options).fromString(source, { name: "page.txt" });
  } catch (error) {
    return error;
  }
  throw new Error("the template was accepted");
}

test("the message has the place, the cause and the line with a caret", () => {
  const error = refusal("first\n<h1>{{ title|uper }}</h1>\nlast");
  expect(error).toBeInstanceOf(TemplateAssertionError);
  expect(error).toMatchObject({ name: "TemplateAssertionError", templateName: "page.txt", lineno: 2, column: 14 });
  expect(error.message.split("\n")).toEqual([
    "page.txt:2:14: unknown filter 'uper'. Did you mean 'upper'?",
    "  2 | <h1>{{ title|uper }}</h1>",
    "    |              ^^^^",
  ]);
  expect(error.stack).toContain(error.message);
});

test("lines end in any way, columns count code points, and the caret follows tabs", () => {
  const error = refusal("a\r\nb\rc\n\t😀{{ ? }}");
  expect(error).toMatchObject({ lineno: 4, column: 6 });
  expect(error.message.split("\n").slice(1)).toEqual(["  4 | \t😀{{ ? }}", "    | \t    ^"]);
});

test("a very long line is cut down to the part around the fault", () => {
  const [, line, carets] = refusal(`${"a".repeat(5000)}{{ ? }}${"b".repeat(5000)}`).message.split("\n");
  expect(line).toMatch(/^ {2}1 \| …a{57}\{\{ \? \}\}b{57}…$/);
  expect(carets.indexOf("^")).toBe(line.indexOf("?"));
});

test("the first fault in the text is the one reported", () => {
  expect(refusal("{{ 1 + }}\n{{ 'open").lineno).toBe(1);
  expect(refusal("{{ a|first_unknown }}\n{{ a|second_unknown }}").lineno).toBe(1);
});

test.each([
  ["{{ 1 + }}", "}}", "expected an expression, got '}}'"],
  ["{{ a b }}", "b", "expected the end of the tag, got 'b'"],
  ["{{ (1] }}", "]", "expected ')', got ']'"],
  ["{{ a.'b' }}", "'b'", "expected a name or an index after '.', got a string"],
  ["{{ 'a }}", "'", "the string is never closed"],
  ["{{ '\\x4' }}", "'\\x4'", "the escape '\\x' lacks hexadecimal digits"],
  ["{{ a is odd is even }}", "is", "tests cannot be chained; put the first in parentheses"],
  ["{{ f(a=1, a=2) }}", "a", "the keyword argument 'a' is given twice"],
  ["{% for 1 in a %}", "1", "only a name or a tuple of names can be assigned to"],
  ["{% for loop in a %}{% endfor %}", "loop", "'loop' cannot be assigned inside a 'for'"],
  ["{% set a[0] = 1 %}", "[", "'set' cannot assign an item; call 'update' or 'append' instead"],
  ["{% call m %}{% endcall %}", "call m", "'call' needs a call, such as 'call dialog()'"],
  ["{% block a %}{% endblock b %}", "b", "the block that ends here is 'a', not 'b'"],
  ["{% from 'a' import _b %}", "_b", "'_b' cannot be imported: a leading underscore makes it private"],
  ["{% endif %}", "endif", "unexpected 'endif': no tag is open here"],
  ["{% do a %}", "do", "the tag 'do' needs the 'do' extension"],
  ["{% break %}", "break", "the tag 'break' needs the 'loopcontrols' extension"],
  ["{{ [a for a in b] }}", "for", "comprehensions need the 'comprehensions' extension"],
])("%s points at %s", (source, during, reason) => {
  const error = refusal(source);
  expect(error).toBeInstanceOf(TemplateSyntaxError);
  expect(error).toMatchObject({ reason, templateDebug: { during } });
});

test("break needs a loop in the same macro", () => {
  const source = "{% for a in b %}{% macro m() %}{% break %}{% endmacro %}{% endfor %}";
  expect(refusal(source, { extensions: ["loopcontrols"] }).reason).toBe("'break' is outside a loop");
});

test.each([
  ["{{ a|lenght }}", "unknown filter 'lenght'. Did you mean 'length'?"],
  ["{{ a is defnied }}", "unknown test 'defnied'. Did you mean 'defined'?"],
  ["{{ a is None }}", "unknown test 'None'. Did you mean 'none'?"],
  ["{% inlcude 'a' %}", "unknown tag 'inlcude'. Did you mean 'include'?"],
  ["{% for a in b %}{% endfro %}", "unknown tag 'endfro'. Did you mean 'endfor'?"],
  ["{{ a|xyzzy }}", "unknown filter 'xyzzy'"],
])("%s suggests the nearest name, if one is near", (source, reason) => {
  expect(refusal(source).reason).toBe(reason);
});

test.each([
  ["{{ a && b }}", "write 'and' for '&&'"],
  ["{{ a || b }}", "write 'or' for '||'"],
  ["{{ !a }}", "write 'not' for '!'"],
  ["{{ a ? b : c }}", "write 'a if condition else b'"],
  ["{{ a === b }}", "write '==' for '==='"],
  ["{{ a !== b }}", "write '!=' for '!=='"],
  ["{% if a %}{% else if b %}{% endif %}", "write 'elif'"],
  ["{% if a %}{% elseif b %}{% endif %}", "write 'elif'"],
])("%s is told Jinja's spelling", (source, advice) => {
  expect(refusal(source).reason).toContain(advice);
});

test.each([
  ["\n{% if a %}\nb", "the template ends too soon: the 'if' opened on line 2 still needs its 'endif'"],
  [
    "{% for a in b %}\n{% if a %}\n{% endfor %}",
    "unexpected 'endfor': the 'if' opened on line 2 still needs its 'endif'",
  ],
  ["\n{% macro m() %}\n{% done %}", "unknown tag 'done'; the 'macro' opened on line 2 still needs its 'endmacro'"],
  ["\n{{ a\n+ b", "the tag opened on line 2 is never closed"],
  ["\n{% if a\n and b", "the tag opened on line 2 is never closed"],
  ["\n{% raw %}\nb", "the 'raw' opened on line 2 is never closed with 'endraw'"],
])("%j says where the unclosed tag was opened", (source, reason) => {
  expect(refusal(source).reason).toBe(reason);
});

test("an unclosed comment is reported where it opens", () => {
  expect(refusal("\n {# a\nb")).toMatchObject({
    lineno: 2,
    column: 2,
    reason: "the comment is never closed with '#}'",
  });
});

const NESTED = {
  parentheses: (depth) => `{{ ${"(".repeat(depth)}1${")".repeat(depth)} }}`,
  lists: (depth) => `{{ ${"[".repeat(depth)}1${"]".repeat(depth)}|length }}`,
  calls: (depth) => `{{ ${"dict(a=".repeat(depth)}1${")".repeat(depth)}|length }}`,
  signs: (depth) => `{{ ${"- ".repeat(depth)}1 }}`,
  sums: (depth) => `{{ 1${" + 0".repeat(depth)} }}`,
  filters: (depth) => `{{ 1${"|abs".repeat(depth)} }}`,
  conditions: (depth) => `{{ ${"0 if 0 else ".repeat(depth)}1 }}`,
  ifs: (depth) => `${"{% if 1 %}".repeat(depth)}1${"{% endif %}".repeat(depth)}`,
  loops: (depth) => `${"{% for a in [1] %}".repeat(depth)}{{ a }}${"{% endfor %}".repeat(depth)}`,
  macros: (depth) => `${"{% macro m() %}".repeat(depth)}1${"{% endmacro %}{{ m() }}".repeat(depth)}`,
};

describe.each(Object.entries(NESTED))("nested %s", (_, nest) => {
  test("render 120 deep, though some count as two levels each", async () => {
    for (const { render } of ALL_WAYS) expect(await render(nest(120))).toBe("1");
  });

  test("are refused past 250", () => {
    for (const depth of [251, 20_000]) {
      expect(refusal(nest(depth)).reason).toBe("the template is nested more than 250 levels deep");
    }
  });
});

test("length is not depth", async () => {
  const branches = Array.from({ length: 2000 }, (_, n) => `if a == ${n} %}${n}`).join("{% el");
  const source = `{% ${branches}{% endif %} {{ (a${" ~ 1".repeat(2000)})|length }} {{ [${"a,".repeat(2000)}]|length }}`;
  for (const { render } of ALL_WAYS) expect(await render(source, { a: 1999 })).toBe("1999 2004 2000");
});
