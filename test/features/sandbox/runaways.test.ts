import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { TemplateLimitError } from "jingu";
import { expect, test } from "vitest";
import { BACKENDS } from "../../support/cases.ts";
import { CASES, MODES, sandboxFor, variables } from "./runaways.mjs";

const WAYS = BACKENDS.flatMap((backend) => Object.values(MODES).map((run) => [backend, run]));
/** A regular expression takes no steps while it backtracks. */
const NEEDS_CLOCK = /^ansible.*(match|regex)/;

test.each(CASES)("counting alone stops %s", async (name, source, needsAnsible) => {
  const limits = { steps: 50_000, timeoutMs: NEEDS_CLOCK.test(name) ? 20 : Infinity };
  // Each case takes one mode of each back end here, and all of them in the benchmark.
  for (const [backend, run] of WAYS.filter((_, index) => index % 4 === source.length % 4)) {
    const env = sandboxFor(needsAnsible, { backend, limits });
    await expect((async () => run(env.fromString(source), variables()))()).rejects.toThrow(TemplateLimitError);
    expect(env.fromString("{{ 1 + 1 }}").render()).toBe("2");
  }
});

test("a small heap outlasts templates that hoard, under the default limits", async () => {
  const script = fileURLToPath(new URL("../../../bench/limits.mjs", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script, "--one-way", "many long|doubles"]);
  expect(stdout).toMatch(/\b[1-9]\d* renders ended in TemplateLimitError/);
});

// Only a fresh process has yet to compile the regular expressions that describe the error.
test.each(BACKENDS)("the process outlives a full stack in the %s", async (backend) => {
  const program = `
    import { Environment } from "jingu";
    for (const source of ["{{ a.b }}", ...Array(3).fill("{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}")]) {
      try { new Environment({ backend: "${backend}" }).fromString(source).render(); } catch ({ name }) { console.log(name); }
    }`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", program]);
  expect(stdout).toBe(`UndefinedError\n${"TemplateLimitError\n".repeat(3)}`);
});
