import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { answerOf, BACKENDS, expectedOf, MODES, readCases } from "./support/cases.ts";

const folder = new URL("fixtures/oracle/", import.meta.url);

describe.each(readdirSync(folder))("%s", (file) => {
  const cases = readCases(new URL(file, folder));
  const ways = BACKENDS.flatMap((backend) => Object.keys(MODES).map((mode) => [backend, mode]));

  test.each(ways)("the %s gives Python's answers in %s", async (backend, mode) => {
    expect(cases.length).toBeGreaterThan(0);
    for (const testCase of cases) {
      expect.soft(await answerOf(testCase, backend, mode), testCase.template).toEqual(expectedOf(testCase));
    }
  });
});
