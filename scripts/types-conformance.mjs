/**
 * Proves that the types of `jingu types` raise no false alarms: each conformance case that renders with no undefined
 * value must compile with its own context. Run it after a build, with one or more folders of cases:
 *
 *   node scripts/types-conformance.mjs FOLDER... [--show 20] [--allow 3]
 *
 * It fails if more than `--allow` cases do not compile.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { candidateNames } from "../dist/core/runtime/names.js";
// The tools are no entry of the package, so everything comes from the modules that `tsc` wrote.
import { AnsibleExtension } from "../dist/features/ansible/extension.js";
import { ChatExtension } from "../dist/features/chat/extension.js";
import { DictLoader, Environment, float, Markup, StrictUndefined } from "../dist/index.js";
import { DjangoEnvironment } from "../dist/languages/django/django-environment.js";
import { LANGUAGES as DEFINITIONS } from "../dist/languages/index.js";
import { NunjucksEnvironment } from "../dist/languages/nunjucks/nunjucks-environment.js";
import { SafeString } from "../dist/languages/nunjucks/runtime/safe-string.js";
import { Project } from "../dist/tooling/project.js";
import { Declarations } from "../dist/tooling/types/declarations.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const INVALID = "\0invalid\0";
/** Looked for in the data first, and then found in the language. */
const NO_DATA = /\.(items|keys|values)\b|\b(True|False|None|undefined)\b/g;
const quote = JSON.stringify;

const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { show: { type: "string", default: "5" }, allow: { type: "string", default: "0" } },
});

/** The render at hand has looked for something that is not there. */
let hasMissed = false;

/** Asking whether a value is there is no use of it. */
class TestableUndefined extends StrictUndefined {
  constructor(details) {
    super(details);
    hasMissed = true;
  }

  isTruthy() {
    return false;
  }
}

const PRESETS = {
  ansible: { extensions: [AnsibleExtension] },
  chat: { extensions: ["loopcontrols", ChatExtension], globals: { strftime_now: () => "" } },
};

/** For each language, an environment in which an undefined value shows, and how a program renders. */
const LANGUAGES = {
  jinja: {
    environmentFor({ preset, options: { sandbox, undefined: _, extensions = [], ...options } = {} }, loader) {
      return new Environment({ ...options, extensions, ...PRESETS[preset], loader, undefined: TestableUndefined });
    },
    markup: (text) => new Markup(text),
    head: 'import { Environment, Markup } from "jingu"; const env = new Environment();',
    call: (name, context) => `env.getTemplate(${name}).render(${context});`,
  },
  django: {
    environmentFor: ({ options }, loader) => new DjangoEnvironment({ ...options, loader, stringIfInvalid: INVALID }),
    markup: (text) => new Markup(text),
    isLenient: true,
    head: 'import { float, Markup } from "jingu"; import { DjangoEnvironment } from "jingu/django"; const env = new DjangoEnvironment();',
    call: (name, context) => `env.getTemplate(${name}).render(${context});`,
  },
  nunjucks: {
    environmentFor: ({ options }, loader) => new NunjucksEnvironment({ ...options, loader, throwOnUndefined: true }),
    markup: (text) => new SafeString(text),
    isLenient: true,
    head: 'import { render, runtime } from "jingu/nunjucks"; const Markup = runtime.SafeString;',
    call: (name, context) => `render(${name}, ${context});`,
  },
};

/** Builds a case's context, as data or as source text, from the parts that `make` makes. */
function decode(value, make) {
  const inner = (part) => decode(part, make);
  if (Array.isArray(value)) return make.list(value.map(inner));
  if (value === null || typeof value !== "object") return make.scalar(value);
  if ("$markup" in value) return make.markup(value.$markup);
  if ("$float" in value) return make.float(value.$float);
  if ("$datetime" in value) return make.date(value.$datetime);
  if ("$call" in value) return make.call(inner(value.$call));
  if ("$map" in value) return make.map(value.$map.map(([key, part]) => [key, inner(part)]));
  return make.object(Object.entries(value).map(([key, part]) => [key, inner(part)]));
}

const AS_DATA = {
  list: (items) => items,
  scalar: (value) => value,
  float,
  date: (text) => new Date(text),
  call: (result) => () => result,
  map: (pairs) => new Map(pairs),
};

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

/** Renders a case. Gives `complete` if it met no undefined value, `tolerant` if it met one and did not mind, or nothing. */
function outcomeOf(environment, test, { markup, isLenient }) {
  // Django and Nunjucks have no class for an undefined value, so their data notes each name that it lacks.
  const written = new Set(
    [test.template, ...Object.values(test.templates ?? {})].join(" ").replace(NO_DATA, "").match(/\w+/g),
  );
  const noting = (trap) => (target, key) => {
    hasMissed ||= written.has(key) && !(key in target) && !environment.globals.has(key);
    return Reflect[trap](target, key);
  };
  const traps = Object.fromEntries(["get", "has", "getOwnPropertyDescriptor"].map((trap) => [trap, noting(trap)]));
  const object = (pairs) => (isLenient ? new Proxy(Object.fromEntries(pairs), traps) : Object.fromEntries(pairs));
  hasMissed = false;
  try {
    const text = environment
      .fromString(test.template)
      .render(decode(test.context ?? {}, { ...AS_DATA, markup, object }));
    if (text.toLowerCase().includes(INVALID)) return undefined;
    return hasMissed ? "tolerant" : "complete";
  } catch {
    return undefined;
  }
}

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

const byLanguage = new Map();
for (const path of folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))) {
  for (const test of readFileSync(path, "utf8").trimEnd().split("\n").map(JSON.parse)) {
    const id = test.preset in LANGUAGES ? test.preset : "jinja";
    if (!byLanguage.has(id)) byLanguage.set(id, []);
    if (!test.error) byLanguage.get(id).push(test);
  }
}
if (byLanguage.size === 0) throw new Error("name one or more folders of cases");
const failures = [...byLanguage].reduce((sum, [id, tests]) => sum + check(id, tests), 0);
process.exitCode = failures > Number(flags.allow) ? 1 : 0;
