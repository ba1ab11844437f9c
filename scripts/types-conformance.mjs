/**
 * Proves that the types of `jingu types` raise no false alarms: each conformance case that renders with no undefined
 * value must compile with its own context. Run it after a build, with one or more folders of cases:
 *
 *   node scripts/types-conformance.mjs FOLDER... [--show 20] [--allow 3]
 *
 * It fails if more than `--allow` cases do not compile.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { candidateNames } from "../dist/core/runtime/names.js";
import { DictLoader } from "../dist/index.js";
// The tools are no entry of the package, so everything comes from the modules that `tsc` wrote.
import { LANGUAGES as DEFINITIONS } from "../dist/languages/index.js";
import { Project } from "../dist/tooling/project.js";
import { Declarations } from "../dist/tooling/types/declarations.js";
import { casesIn, decode, LANGUAGES, outcomeOf } from "./rendered-cases.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const quote = JSON.stringify;

const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { show: { type: "string", default: "5" }, allow: { type: "string", default: "0" } },
});

const AS_SOURCE = {
  list: (items) => `[${items}]`,
  scalar: (value) => quote(value).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`),
  markup: (text) => `new Markup(${AS_SOURCE.scalar(text)})`,
  float: (number) => `float(${number})`,
  date: (text) => `new Date(${quote(text)})`,
  call: (result) => `() => (${result})`,
  map: (pairs) => `new Map<unknown, unknown>([${pairs.map(([key, part]) => `[${quote(key)}, ${part}]`)}])`,
  object: (pairs) => `{${pairs.map(([key, part]) => `${AS_SOURCE.scalar(key)}: ${part}`)}}`,
};

function projectOf(environment, test) {
  const sources = new Map([...Object.entries(test.templates ?? {}), [test.id, test.template]]);
  return new Project(environment, {
    read: ({ id }) => sources.get(id),
    resolve(name, from) {
      const id = candidateNames(name, from.id === test.id ? undefined : from.id).find((each) => sources.has(each));
      return id === undefined ? undefined : { id, path: id };
    },
  });
}

/** Gives the first of tsc's errors for each call, by its index. */
function compile(declarations, head, calls) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-types-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/jingu"), "junction");
    writeFileSync(join(folder, "templates.d.ts"), declarations);
    writeFileSync(join(folder, "cases.mts"), [head, ...calls].join("\n"));
    const options = "--noEmit --strict --module nodenext --target es2023 --pretty false --types node --typeRoots";
    const args = [...options.split(" "), join(ROOT, "node_modules/@types"), "templates.d.ts", "cases.mts"];
    const tsc = spawnSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), ...args], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    const errors = new Map();
    for (const error of tsc.stdout.split(/\n(?=\S)/).filter(Boolean)) {
      const index = Number(/^cases\.mts\((\d+),/.exec(error)?.[1]) - 2;
      if (!(index >= 0)) throw new Error(error);
      if (!errors.has(index)) errors.set(index, error.trim().split("\n").at(-1).trim());
    }
    if (tsc.status !== 0 && errors.size === 0) throw new Error(`tsc failed: ${tsc.stderr}`);
    return errors;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const TOOLING = Object.fromEntries(
  await Promise.all(DEFINITIONS.map(async (each) => [each.name, await each.loadTooling()])),
);

/** Gives the number of cases that do not compile. */
function check(id, tests) {
  const language = LANGUAGES[id];
  const declarations = new Declarations(TOOLING[id].data, []);
  const outcomes = new Map();
  const checked = tests.filter((test) => {
    const environment = language.environmentFor(test, new DictLoader(test.templates ?? {}));
    outcomes.set(test.id, outcomeOf(environment, test, language));
    if (!outcomes.get(test.id)) return false;
    const project = projectOf(environment, test);
    declarations.add(test.id, project, project.open({ id: test.id, path: test.id }));
    return true;
  });
  const calls = checked.map((test) => language.call(quote(test.id), decode(test.context ?? {}, AS_SOURCE)));
  // This one must fail, or the declarations were never read.
  const errors = compile(String(declarations), language.head, [...calls, language.call('"no such case"', "{}")]);
  if (!errors.delete(calls.length)) throw new Error("tsc accepted a template that does not exist");

  const results = checked.map((test, index) => ({ ...test, error: errors.get(index) }));
  const [complete, tolerant] = ["complete", "tolerant"].map((kind) =>
    results.filter(({ id }) => outcomes.get(id) === kind),
  );
  const failed = complete.filter(({ error }) => error);
  for (const { id: name, template, context, error } of failed.slice(0, Number(flags.show))) {
    const clipped = [quote(template), quote(context ?? {}), error].map((text) => text.slice(0, 300));
    console.log(`FAIL ${[name, ...clipped].join("\n  ")}`);
  }
  console.log(`${id}: ${rateOf(complete)} with no undefined value, and ${rateOf(tolerant)} that get by with one`);
  return failed.length;
}

function rateOf(results) {
  const passed = results.filter(({ error }) => !error).length;
  return `${passed} of ${results.length} compile (${((100 * passed) / (results.length || 1)).toFixed(2)}%)`;
}

const failures = [...casesIn(folders)].reduce((sum, [id, tests]) => sum + check(id, tests), 0);
process.exitCode = failures > Number(flags.allow) ? 1 : 0;
