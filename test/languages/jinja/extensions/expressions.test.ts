import { Environment, StrictUndefined } from "jingu";
import { describe, expect, test } from "vitest";

const env = new Environment({ extensions: ["arrows", "comprehensions"] });
const context = {
  xs: [3, 0, 2, 1],
  x: "outer",
  pairs: [
    ["a", 1],
    ["b", 2],
    ["a", 3],
  ],
  d: { k: 1, l: 2 },
  rows: [[1, 2], [], [3]],
  apply: (fn, ...args) => fn(...args),
  later: async (value) => value,
};

async function expectInEveryMode(source, expected) {
  const page = env.fromString(source);
  let streamed = "";
  for await (const chunk of page.generateAsync(context)) streamed += chunk;
  const texts = [page.render(context), [...page.generate(context)].join(""), await page.renderAsync(context), streamed];
  expect(texts).toEqual(Array(4).fill(expected));
}

describe("comprehensions", () => {
  // Each answer is what Python prints for the same expression.
  test.each([
    ["[x * 2 for x in xs if x]", "[6, 4, 2]"],
    ["[x for x in xs if x if x != 2]", "[3, 1]"],
    ["[x if x else 'none' for x in xs]", "[3, 'none', 2, 1]"],
    ["[[x for x in xs], x]", "[[3, 0, 2, 1], 'outer']"],
    ["[x for x in x]", "['o', 'u', 't', 'e', 'r']"],
    ["[x for x in rows for x in x]", "[1, 2, 3]"],
    ["[(a, b) for a in xs if a > 1 for b in range(a) if b]", "[(3, 1), (3, 2), (2, 1)]"],
    ["[[x + y for y in row] for row in rows for x in row]", "[[2, 3], [3, 4], [6]]"],
    ["[[x for x in x] for x in rows]", "[[1, 2], [], [3]]"],
    ["[x / 1 for x in xs]", "[3.0, 0.0, 2.0, 1.0]"],
    ["[x for x in []]", "[]"],
    ["[k for k in d]", "['k', 'l']"],
    ["[a + b + c for a, (b, c) in [(1, (2, 3))]]", "[6]"],
    ["[x for x in xs if x in [y + 1 for y in xs]]", "[3, 2, 1]"],
    ["{k: v for k, v in pairs}", "{'a': 3, 'b': 2}"],
    ["{v: k for k, v in d.items() if v > 1}", "{2: 'l'}"],
    ["{x: [y for y in range(x)] for x in xs}", "{3: [0, 1, 2], 0: [], 2: [0, 1], 1: [0]}"],
    ["{(x, 1): x for x in xs}[(2, 1)]", "2"],
    ["{x: x for x in [1, 1.0, True]}", "{1: True}"],
  ])("%s", (expression, expected) => expectInEveryMode(`{{ ${expression} }}`, expected));

  test.each([
    ["{{ [y for y in xs]|sum }}{{ y is defined }}", "6False"],
    ["{% for n in 'ab' %}{{ [loop.index * y for y in [1, 2]] }}{% endfor %}", "[1, 2][2, 4]"],
    ["{% for n in [y for y in xs if y is odd] if n > 1 %}{{ n }}{% endfor %}", "3"],
    ["{% macro m(ys=[x for x in xs]) %}{{ [y + 1 for y in ys] }}{{ x }}{% endmacro %}{{ m() }}", "[4, 1, 3, 2]outer"],
    ["{% set xs = [x + 1 for x in xs] %}{% block b %}{{ [x for x in xs] }}{% endblock %}", "[4, 1, 3, 2]"],
    ["{{ [y for y in absent] }}", "[]"],
  ])("%s", expectInEveryMode);

  test("wait for promises and async iterables", async () => {
    async function* numbers() {
      yield* [1, 2, 3];
    }
    const page = env.fromString("{{ {later(n): later(n) * 2 for n in numbers if later(n) > 1} }}");
    expect(await page.renderAsync({ ...context, numbers: numbers() })).toBe("{2: 4, 3: 6}");
  });

  test.each(["[a for a, b in xs]", "[a for a, b in rows]", "[a for a in 1]", "{[a]: 1 for a in xs}"])(
    "%s fails, as in Python",
    (expression) => {
      const page = env.fromString(`\n{{ ${expression} }}`);
      expect(() => page.render(context)).toThrow(expect.objectContaining({ name: "TemplateRuntimeError", lineno: 2 }));
    },
  );
});

describe("arrows", () => {
  test.each([
    ["xs|map(x => x * 2)|list", "[6, 0, 4, 2]"],
    ["xs|map((x, i) => x * i)|list", "[0, 0, 4, 3]"],
    ["d|map((v, k) => k ~ v)|join(',')", "k1,l2"],
    ["xs|filter(x => x > 1)|list", "[3, 2]"],
    ["xs|select(x => x is odd)|list", "[3, 1]"],
    ["xs|reject(x => x is odd)|list", "[0, 2]"],
    ["xs|reduce((carry, x) => carry + x, 10)", "16"],
    ["d|reduce((carry, v, k) => carry ~ k ~ v, '')", "k1l2"],
    ["xs|sort(x => -x)", "[3, 2, 1, 0]"],
    ["xs|sort((a, b) => a - b)", "[0, 1, 2, 3]"],
    ["xs|groupby(x => x % 2)|map('list')|list", "[[0, [0, 2]], [1, [3, 1]]]"],
    ["rows|map(row => row|map(n => n + row|length)|list)|list", "[[3, 4], [], [4]]"],
    ["xs|map(x => 'y' if x else 'n')|join ~ x", "ynyyouter"],
    ["(a => b => a - b)(5)(3)", "2"],
    ["(() => x)()", "outer"],
    ["((a, b) => a - b)(b=1, a=3)", "2"],
    ["apply((a, b) => a / b, 4, 2)", "2"],
    ["apply(x => {'a': x}, 1).a", "1"],
    ["[(y => y + n)(1) for n in xs]", "[4, 1, 3, 2]"],
    ["rows|map(row => [n * 2 for n in row])|list", "[[2, 4], [], [6]]"],
  ])("%s", (expression, expected) => expectInEveryMode(`{{ ${expression} }}`, expected));

  test.each([
    ["{% set double = n => n * 2 %}{{ xs|map(double)|join }}{{ double(4) }}", "60428"],
    ["{% set f = n => 1 if n < 2 else n * f(n - 1) %}{{ f(5) }}", "120"],
    ["{% for n in [1, 2] %}{{ xs|map(x => x + n + loop.index)|first }}{% endfor %}", "57"],
    ["{% macro m(f, n) %}{{ f(n) }}{% endmacro %}{% with n = 1 %}{{ m(y => y ~ n, 2) }}{% endwith %}", "21"],
    ["{% autoescape true %}{{ ['<']|map(s => s ~ '<b>'|safe)|join }}{% endautoescape %}", "&lt;<b>"],
  ])("%s", expectInEveryMode);

  test.each([
    ["xs|map(x => later(x) + 1)|list", "[4, 1, 3, 2]"],
    ["xs|filter(x => later(x))|list", "[3, 2, 1]"],
    ["xs|reduce((sum, x) => sum + later(x), 0)", "6"],
    ["xs|sort(x => later(x))", "[0, 1, 2, 3]"],
    ["xs|sort((a, b) => later(b) - a)", "[3, 2, 1, 0]"],
    ["xs|groupby(x => later(x) > 1)|map('first')|list", "[False, True]"],
  ])("%s waits", async (expression, expected) => {
    expect(await env.fromString(`{{ ${expression} }}`).renderAsync(context)).toBe(expected);
  });

  test("reach an application function as plain functions, also in an async render", async () => {
    const page = env.fromString("{{ pick(xs, x => x > 1) }}");
    const pick = (items, keep) => items.filter(keep);
    expect([page.render({ ...context, pick }), await page.renderAsync({ ...context, pick })]).toEqual([
      "[3, 2]",
      "[3, 2]",
    ]);
  });

  test("report an error where it stands in the arrow", () => {
    const page = env.overlay({ undefined: StrictUndefined }).fromString("{{ xs|map(x =>\n x + y)|list }}");
    expect(() => page.render(context)).toThrow(expect.objectContaining({ name: "UndefinedError", lineno: 2 }));
  });
});
