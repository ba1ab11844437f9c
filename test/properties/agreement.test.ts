import { DictLoader, Environment } from "jingu";
import { expect, test } from "vitest";
import { generate, KINDS } from "../../scripts/differential/generators.mjs";
import { answerOf, BACKENDS, WAYS } from "../support/cases.ts";

const CASES_PER_KIND = 80;
const ASYNC_WAYS = WAYS.filter(([, mode]) => mode.endsWith("Async"));

test.each(KINDS)("both back ends agree in all four modes on random %s", async (kind) => {
  let rendered = 0;
  for (let seed = 0; seed < CASES_PER_KIND; seed++) {
    const testCase = generate(kind, seed);
    const [first, ...others] = await Promise.all(WAYS.map((way) => answerOf(testCase, ...way)));
    expect(others, JSON.stringify(testCase)).toEqual(others.map(() => first));
    if (first.error === undefined) rendered++;
    else expect(first.error, JSON.stringify(testCase)).toMatch(/^(Template\w+|UndefinedError)$/);
  }
  expect(rendered).toBeGreaterThan(0);
});

/** Each variable becomes a promise, and `xs`, which the statements only walk, an async iterable. */
function delayed({ xs, ...context }) {
  async function* walk() {
    yield* xs;
  }
  const variables = Object.entries({ ...context, xs: { [Symbol.asyncIterator]: walk } });
  return Object.fromEntries(variables.map(([name, value]) => [name, Promise.resolve(value)]));
}

test.each(["expressions", "statements"])("data that has to be awaited changes nothing in random %s", async (kind) => {
  for (let seed = 0; seed < 2 * CASES_PER_KIND; seed++) {
    const testCase = generate(kind, `delayed ${seed}`);
    const [backend, mode] = ASYNC_WAYS[seed % ASYNC_WAYS.length];
    const expected = await answerOf(testCase, backend, "render");
    expect(await answerOf(testCase, backend, mode, delayed), JSON.stringify(testCase)).toEqual(expected);
  }
});

test("both back ends cut a stream at the same places in random statements", () => {
  let streams = 0;
  for (let seed = 0; seed < 3 * CASES_PER_KIND; seed++) {
    const { template, templates = {}, context, options } = generate("statements", `chunks ${seed}`);
    const [compiled, interpreted] = BACKENDS.map((backend) => {
      const env = new Environment({ loader: new DictLoader(templates), extensions: options?.extensions, backend });
      try {
        return [...env.fromString(template).generate(structuredClone(context))];
      } catch (error) {
        return error.message;
      }
    });
    expect(interpreted, template).toEqual(compiled);
    if (Array.isArray(compiled) && compiled.length > 1) streams++;
  }
  expect(streams).toBeGreaterThan(CASES_PER_KIND);
});
