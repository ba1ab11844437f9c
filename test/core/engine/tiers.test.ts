import { readdirSync } from "node:fs";
import { DictLoader, Environment } from "jingu";
import { afterEach, describe, expect, test, vi } from "vitest";
import { costs } from "../../../src/core/backends/tiers.ts";
import { answerOf, expectedOf, MODES, readCases } from "../../support/cases.ts";

const usual = { ...costs };
const switchAt = (point) => Object.assign(costs, { base: point, perCharacter: 0, perRound: 1 });

afterEach(() => {
  Object.assign(costs, usual);
  vi.restoreAllMocks();
});

const folder = new URL("../../fixtures/oracle/", import.meta.url);
const repeating = readdirSync(folder)
  .flatMap((file) => readCases(new URL(file, folder)))
  .filter(({ template }) => /\b(for|include|import|extends|block)\b/.test(template));

describe.each(Object.keys(MODES))("a switch from the interpreter to compiled code in %s", (mode) => {
  test.each([1, 2, 3, 5, 12, 40])("after %i rounds or instructions leaves Python's answers", async (point) => {
    switchAt(point);
    expect(repeating.length).toBeGreaterThan(100);
    for (const testCase of repeating) {
      expect.soft(await answerOf(testCase, "auto", mode), testCase.template).toEqual(expectedOf(testCase));
    }
  });

  test("can come at every point of nested loops, includes and blocks", async () => {
    const loader = new DictLoader({
      page: "{% set ns = namespace(n=0) %}{% for a in 'xyz' %}{% for b in [1, 2] %}{% set ns.n = ns.n + b %}{% include 'row' %}{% endfor %}{% block end scoped %}{{ a }};{% endblock %}{% endfor %}{{ ns.n }}",
      row: "{{ a }}{{ b }},",
    });
    const generating = vi.spyOn(globalThis, "Function");
    let point = 0;
    do {
      switchAt(++point);
      generating.mockClear();
      const text = await MODES[mode](new Environment({ loader }).getTemplate("page"), {});
      expect(text, `at ${point}`).toBe("x1,x2,x;y1,y2,y;z1,z2,z;9");
    } while (generating.mock.calls.length > 0);
    expect(point).toBeGreaterThan(9);
  });
});
