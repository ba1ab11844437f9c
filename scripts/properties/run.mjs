#!/usr/bin/env node
/**
 * Tries the built package on random cases of each property, many more than the tests do, and also those that need a clock.
 *
 *     node scripts/properties/run.mjs [--seed N] [--count N] [PROPERTY]...
 */
import { parseArgs } from "node:util";
import { check, PROPERTIES } from "./index.mjs";

const SHOWN_FAILURES = 10;
/** The cases of these are long texts, so they get a tenth of the count. */
const SLOW = /Growth$|Time$/;

const { values, positionals } = parseArgs({
  options: { seed: { type: "string", default: "1" }, count: { type: "string", default: "30000" } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(PROPERTIES);
if (!/^\d+$/.test(values.count) || !names.every((name) => Object.hasOwn(PROPERTIES, name))) {
  console.error(`usage: npm run properties -- [--seed N] [--count N] [${Object.keys(PROPERTIES).join("] [")}]`);
  process.exit(2);
}

for (const name of names) {
  const { outcomes, failures } = await check(name, values.seed, values.count / (SLOW.test(name) ? 10 : 1));
  const tally = Object.entries({ failed: failures.length, ...outcomes }).map(
    ([outcome, times]) => `${times} ${outcome}`,
  );
  console.log(`${name}: ${tally.join(", ")}`);
  for (const failure of failures.slice(0, SHOWN_FAILURES)) console.log(`  ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
}
