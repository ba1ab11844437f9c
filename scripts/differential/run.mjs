#!/usr/bin/env node
/**
 * Renders random templates with the built package and with Python Jinja2 or Django, and prints each difference as a
 * small case that is ready for test/fixtures/oracle or test/languages/django/fixtures.
 *
 *     node scripts/differential/run.mjs [--seed N] [--count N] [--kind NAME]... [--show N]
 */
import { isDeepStrictEqual, parseArgs } from "node:util";
import { answerOf, expectedOf, WAYS } from "./cases.mjs";
import { djangoAnswerOf } from "./django-cases.mjs";
import { DJANGO_KINDS, generate, KINDS } from "./generators.mjs";
import { knownDifference } from "./known.mjs";
import { hasModule, Python } from "./python.mjs";
import { shrink } from "./shrink.mjs";

const LANGUAGES = [
  { module: "jinja2", kinds: KINDS, oracle: "../oracle.py", answerOf, knownDifference },
  { module: "django", kinds: DJANGO_KINDS, oracle: "django-oracle.py", answerOf: djangoAnswerOf },
];
const ALL_KINDS = LANGUAGES.flatMap(({ kinds }) => kinds);

function readOptions() {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "6000" },
      show: { type: "string", default: "10" },
      kind: { type: "string", multiple: true, default: ALL_KINDS },
    },
  });
  for (const name of ["seed", "count", "show"]) {
    if (!/^\d+$/.test(values[name])) throw new Error(`--${name} needs a whole number, not '${values[name]}'`);
  }
  if (!values.kind.every((kind) => ALL_KINDS.includes(kind))) throw new Error(`the kinds are ${ALL_KINDS.join(", ")}`);
  return { seed: values.seed, count: Number(values.count), show: Number(values.show), kinds: values.kind };
}

async function compare({ python, answerOf, knownDifference }, testCase, way) {
  const [theirs, ours] = await Promise.all([python.answer(testCase), answerOf(testCase, ...way)]);
  if (isDeepStrictEqual(ours, expectedOf(theirs)))
    return { theirs, ours, verdict: theirs.error ? "same error" : "same text" };
  return { theirs, ours, verdict: knownDifference?.(theirs, ours) ?? "different" };
}

async function report(language, testCase, way, found) {
  const small = await shrink(testCase, async (candidate) => {
    const { theirs, ours, verdict } = await compare(language, candidate, way);
    return verdict === "different" && theirs.python === found.theirs.python && ours.error === found.ours.error;
  });
  const { theirs, ours } = await compare(language, small, way);
  console.log(`${JSON.stringify(theirs)}\n  ${way.join(", ")}: ${JSON.stringify(ours)}`);
}

async function run({ seed, count, show }, kinds, definition) {
  const language = { ...definition, python: new Python(definition.oracle) };
  const tally = { "same text": 0, "same error": 0, different: 0 };
  for (let index = 0; index < count; index++) {
    const testCase = generate(kinds[index % kinds.length], `${seed} ${index}`);
    const way = WAYS[Math.floor(index / kinds.length) % WAYS.length];
    const found = await compare(language, testCase, way);
    tally[found.verdict] = (tally[found.verdict] ?? 0) + 1;
    if (found.verdict === "different" && tally.different <= show) await report(language, testCase, way, found);
  }
  language.python.close();
  console.log(definition.module);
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
for (const language of LANGUAGES) {
  const kinds = options.kinds.filter((kind) => language.kinds.includes(kind));
  if (kinds.length === 0) continue;
  if (!hasModule(language.module))
    console.log(`Nothing was compared with ${language.module}: python3 does not have it.`);
  else if (!(await run(options, kinds, language))) process.exitCode = 1;
}
