import { Environment } from "jingu";
import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

// Long enough for the compiler to cut one body into several functions.
const TIMES = 1000;
const context = { xs: [1, 2, 3], n: 0 };
const options = { extensions: ["loopcontrols"] };

describe.each(ALL_WAYS)("$title", ({ render, failure }) => {
  test.each([
    ["{{ xs[1] }},", "2,"],
    ["{% for x in xs %}{% if x == 2 %}{% continue %}{% endif %}{{ x }}{{ loop.last }}{% endfor %}", "1False3True"],
    ["{% macro m() %}{{ xs[0] }}{{ caller() }}{% endmacro %}{% call m() %}{{ xs|length }}{% endcall %}", "13"],
  ])("a long run of %s", async (source, text) => {
    expect(await render(source.repeat(TIMES), context, options)).toBe(text.repeat(TIMES));
  });

  test("an assignment is seen far below", async () => {
    expect(await render(`${"{% set n = n + 1 %}".repeat(TIMES)}{{ n }}`, context)).toBe(`${TIMES}`);
  });

  test("a long set block collects all its text", async () => {
    const source = `{% set t %}${"{{ xs[1] }},".repeat(TIMES)}{% endset %}<{{ t }}>`;
    expect(await render(source, context)).toBe(`<${"2,".repeat(TIMES)}>`);
  });

  test("break leaves a long loop from its middle", async () => {
    const half = "{{ x + 0 }},".repeat(TIMES);
    const source = `{% for x in xs %}${half}{% if x == 2 %}{% break %}{% endif %}${half}{% endfor %}`;
    expect(await render(source, context, options)).toBe("1,".repeat(2 * TIMES) + "2,".repeat(TIMES));
  });

  test("an error far down has its place", async () => {
    const half = "{{ xs[1] }}\n".repeat(TIMES);
    expect(await failure(`${half}{{ 1 // n }}${half}`, context)).toMatchObject({ lineno: TIMES + 1, column: 4 });
  });
});

test("lstripBlocks takes an indentation of any length", () => {
  const source = `${" ".repeat(3e7)}{% if true %}x{% endif %}`;
  expect(new Environment({ lstripBlocks: true }).fromString(source).render()).toBe("x");
});
