#!/usr/bin/env node
/**
 * Runs each runaway template under the default limits in a heap of 256 MB, in both back ends and all four modes, and
 * prints how long the slowest took from their source to their error. One process runs them all, so leaks add up.
 *
 *     node bench/limits.mjs [--one-way] [PATTERN]
 */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { CASES, MODES, sandboxFor, variables } from "../test/features/sandbox/runaways.mjs";

const SMALL_HEAP = "--max-old-space-size=256";
const SHOWN = 10;

if (!process.execArgv.includes(SMALL_HEAP)) {
  process.exit(spawnSync(process.execPath, [SMALL_HEAP, ...process.argv.slice(1)], { stdio: "inherit" }).status ?? 1);
}

const { values, positionals } = parseArgs({ options: { "one-way": { type: "boolean" } }, allowPositionals: true });
const ways = ["compiler", "interpreter"].flatMap((backend) => Object.keys(MODES).map((mode) => [backend, mode]));

const times = [];
for (const [index, [name, source, needsAnsible]] of CASES.entries()) {
  if (!new RegExp(positionals[0] ?? "").test(name)) continue;
  for (const [backend, mode] of values["one-way"] ? [ways[index % ways.length]] : ways) {
    const about = `${name} (${backend}, ${mode})`;
    const env = sandboxFor(needsAnsible, { backend });
    const start = performance.now();
    await assert.rejects(
      async () => MODES[mode](env.fromString(source), variables()),
      { name: "TemplateLimitError" },
      about,
    );
    times.push([performance.now() - start, about]);
    assert.equal(env.fromString("{{ 1 + 1 }}").render(), "2");
  }
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
console.log(`${times.length} renders ended in TemplateLimitError. The slowest:`);
for (const [time, about] of times.sort(([a], [b]) => b - a).slice(0, SHOWN)) {
  console.log(`${time.toFixed(0).padStart(6)} ms  ${about}`);
}
