#!/usr/bin/env node
/**
 * Renders random templates with the built package and with Python Jinja2, and prints each difference as a small case
 * that is ready for test/fixtures/oracle.
 *
 *     node scripts/differential/run.mjs [--seed N] [--count N] [--kind NAME]... [--show N]
 */
import { isDeepStrictEqual, parseArgs } from "node:util";
import { answerOf, expectedOf, WAYS } from "./cases.mjs";
import { generate, KINDS } from "./generators.mjs";
import { knownDifference } from "./known.mjs";
import { hasJinja2, Python } from "./python.mjs";
import { shrink } from "./shrink.mjs";

function readOptions() {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "6000" },
      show: { type: "string", default: "10" },
      kind: { type: "string", multiple: true, default: KINDS },
    },
  });
  for (const name of ["seed", "count", "show"]) {
    if (!/^\d+$/.test(values[name])) throw new Error(`--${name} needs a whole number, not '${values[name]}'`);
  }
  if (!values.kind.every((kind) => KINDS.includes(kind))) throw new Error(`the kinds are ${KINDS.join(", ")}`);
  return { seed: values.seed, count: Number(values.count), show: Number(values.show), kinds: values.kind };
}

async function compare(python, testCase, way) {
  const [theirs, ours] = await Promise.all([python.answer(testCase), answerOf(testCase, ...way)]);
  if (isDeepStrictEqual(ours, expectedOf(theirs)))
    return { theirs, ours, verdict: theirs.error ? "same error" : "same text" };
  return { theirs, ours, verdict: knownDifference(theirs, ours) ?? "different" };
}

async function report(python, testCase, way, found) {
  const small = await shrink(testCase, async (candidate) => {
    const { theirs, ours, verdict } = await compare(python, candidate, way);
    return verdict === "different" && theirs.python === found.theirs.python && ours.error === found.ours.error;
  });
  const { theirs, ours } = await compare(python, small, way);
  console.log(`${JSON.stringify(theirs)}\n  ${way.join(", ")}: ${JSON.stringify(ours)}`);
}

async function run({ seed, count, show, kinds }) {
  const python = new Python();
  const tally = { "same text": 0, "same error": 0, different: 0 };
  for (let index = 0; index < count; index++) {
    const testCase = generate(kinds[index % kinds.length], `${seed} ${index}`);
    const way = WAYS[Math.floor(index / kinds.length) % WAYS.length];
    const found = await compare(python, testCase, way);
    tally[found.verdict] = (tally[found.verdict] ?? 0) + 1;
    if (found.verdict === "different" && tally.different <= show) await report(python, testCase, way, found);
  }
  python.close();
  for (const [verdict, cases] of Object.entries(tally)) console.log(`${String(cases).padStart(7)}  ${verdict}`);
  return tally.different === 0;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
if (!hasJinja2()) console.log("Nothing was compared: this needs python3 with Jinja2.");
else if (!(await run(options))) process.exitCode = 1;
