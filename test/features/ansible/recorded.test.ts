import { readFileSync } from "node:fs";
import { TemplateRuntimeError } from "jingu";
import { expect, test } from "vitest";
import { show } from "./show.ts";

const cases = readFileSync(new URL("fixtures/recorded.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const REFUSED = Symbol("refused");

function outcome({ expression, context }) {
  try {
    return show(expression, context);
  } catch (error) {
    if (!(error instanceof TemplateRuntimeError)) throw error;
    return error.reason.includes("JavaScript cannot express") ? REFUSED : undefined;
  }
}

test.each([...new Set(cases.map(({ expression }) => expression))])("%s gives what Python gives", (expression) => {
  const sample = cases.filter((recorded) => recorded.expression === expression);
  const answered = sample.filter((recorded) => outcome(recorded) !== REFUSED);
  for (const recorded of answered) expect(outcome(recorded), JSON.stringify(recorded.context)).toBe(recorded.output);
  expect(answered.length).toBeGreaterThan(sample.length * 0.9);
});
