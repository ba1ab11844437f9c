import { Environment } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { describe, expect, test } from "vitest";
import { MODES } from "../../support/cases.ts";
import { watchGeneration } from "../../support/generation.ts";

// A loop that runs long moves from the interpreter to generated code between two rounds. The texts are Jinja2's.
const n = 40_000;
const CASES = [
  [
    "variables and loop fields around it",
    "{% set a = 'A' %}{% for x in 'pq' %}{% set o = loop.index %}{% for i in range(n) if i % 2 %}{% if loop.last or loop.index0 == 9000 %}{{ a }}{{ x }}{{ o }}:{{ loop.index }}/{{ loop.length }},{{ loop.previtem }} {% endif %}{% endfor %}{{ loop.revindex }};{% endfor %}",
    "Ap1:9001/20000,17999 Ap1:20000/20000,39997 2;Aq2:9001/20000,17999 Aq2:20000/20000,39997 1;",
  ],
  [
    "else, break and continue",
    "{% for i in range(n) %}{% if i < n - 5 %}{% continue %}{% endif %}{{ i }},{% if i == n - 3 %}{% break %}{% endif %}{% else %}none{% endfor %}.",
    "39995,39996,39997,.",
  ],
  [
    "macros that outlive their round",
    "{% set ns = namespace(kept=[]) %}{% set late = 1 %}{% for i in range(n) %}{% macro m() %}<{{ late }}>{% endmacro %}{% if i % 19999 == 0 %}{% set ns.kept = ns.kept + [m] %}{% endif %}{% endfor %}{% set late = 2 %}{% for m in ns.kept %}{{ m() }}{% endfor %}",
    "<2><2><2>",
  ],
  [
    "a loop in a macro and in a capture",
    "{% set unit = 'kg' %}{% macro m(k) %}{% set text %}[{% for i in range(n) %}{% if i > n - k %}{{ i }}{{ unit }}{{ caller() }}{% endif %}{% endfor %}]{% endset %}{{ text|upper }}{% endmacro %}{% call m(3) %}!{% endcall %}",
    "[39998KG!39999KG!]",
  ],
  [
    "short loops in a long one",
    "{% for i in range(n // 40) %}{% for j in range(40) %}{% if i == n // 40 - 1 and j > 37 %}{{ i }}.{{ loop.index }} {% endif %}{% endfor %}{% endfor %}",
    "999.39 999.40 ",
  ],
];

const environment = (options = {}) => new Environment({ extensions: ["loopcontrols"], ...options });

describe.each(Object.entries(MODES))("%s", (_, run) => {
  test.each(CASES)("keeps %s", async (_, source, text) => {
    const generated = watchGeneration();
    expect(await run(environment().fromString(source), { n })).toBe(text);
    expect(generated()).toBeGreaterThan(0);
  });

  test("reports an error in a late round once, at its place", async () => {
    const source = "{% for i in range(n) %}\n{% if i == n - 1 %}{{ i // 0 }}{% endif %}{% endfor %}";
    const error = await (async () => run(environment().fromString(source), { n }))().catch((thrown) => thrown);
    expect(error.templateStack).toMatchObject([{ lineno: 2, column: 23 }]);
  });
});

test("goes on through an async iterable", async () => {
  async function* numbers() {
    for (let i = 0; i < 5000; i++) yield Promise.resolve(i);
  }
  const template = environment().fromString("{% for i in xs %}{{ i if loop.last }}{% endfor %}");
  const generated = watchGeneration();
  expect(await template.renderAsync({ xs: numbers() })).toBe("4999");
  expect(generated()).toBe(1);
});

test("keeps a sandbox's limits", () => {
  const template = new SandboxedEnvironment({ limits: { steps: 50_000 } }).fromString("{% for i in xs %}{% endfor %}");
  const generated = watchGeneration();
  expect(() => template.render({ xs: Array(100_000).fill(0) })).toThrow("limits.steps");
  expect(generated()).toBe(1);
});

test("stays in the interpreter if told to", () => {
  const generated = watchGeneration();
  const env = environment({ backend: "interpreter" });
  for (const [, source, text] of CASES) expect(env.fromString(source).render({ n })).toBe(text);
  expect(generated()).toBe(0);
});
