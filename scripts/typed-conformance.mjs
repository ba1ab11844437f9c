/**
 * Counts the false errors of typed templates. Each conformance case that renders with no undefined value gets a
 * `{#def #}` with the types of its data, and `tsc` runs the mapper over it. Run it after a build:
 *
 *   node scripts/typed-conformance.mjs FOLDER... [--show 3] [--allow 100]
 *
 * It shows some cases of each kind of error, and fails if more than `--allow` cases have one.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { DictLoader } from "../dist/index.js";
import { casesIn, decode, LANGUAGES, outcomeOf } from "./rendered-cases.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { show: { type: "string", default: "0" }, allow: { type: "string", default: "0" } },
});

const union = (types) => [...new Set(types)].join(" | ") || "any";
const key = (name) =>
  JSON.stringify(name).replace(/[#\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
const typeOf = (value) => (value === null ? "null" : typeof value);

/** A list of unlike items is a tuple, as its author would declare it. */
const AS_TYPE = {
  list: (items) => (new Set(items).size > 1 ? `[${items}]` : `(${union(items)})[]`),
  scalar: typeOf,
  markup: () => 'import("jingu").Markup',
  float: () => "number",
  date: () => "Date",
  call: (result) => `(() => ${result})`,
  map: (pairs) => `Map<${union(pairs.map(([name]) => typeOf(name)))}, ${union(pairs.map(([, type]) => type))}>`,
  object: (pairs) => `{${pairs.map(([name, type]) => `${key(name)}: ${type}`)}}`,
};

/** What `jingu.config` must say for the case to parse. */
function configOf(language, { preset, options = {} }) {
  const syntax = Object.entries(options).filter(
    ([name]) => /(String|Prefix|Compat)$/.test(name) && name !== "stringIfInvalid",
  );
  const chat = preset === "chat" && {
    globals: ["raise_exception", "strftime_now"],
    tags: ["generation"],
    filters: ["tojson"],
  };
  return JSON.stringify({
    language,
    ...(language === "jinja" && { ansible: preset === "ansible" }),
    ...chat,
    ...Object.fromEntries(syntax),
  });
}

function declared({ template, context = {}, options = {} }) {
  const entries = Object.entries(context).filter(([name]) => /^[\p{L}_][\p{L}\w]*$/u.test(name));
  const [open, close] = [options.commentStartString ?? "{#", options.commentEndString ?? "#}"];
  return `${open}def ${entries.map(([name, value]) => `${name}: ${decode(value, AS_TYPE)}`).join(", ")} ${close}\n${template}`;
}

/** Gives the first error of each case that has one. */
function compile(config, tests) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-typed-"));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/jingu"), "junction");
    write("jingu.config.json", config);
    const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: "preserve", types: [] };
    const contentMappers = [{ package: "jingu", extensions: [".html", ".njk", ".txt"] }];
    write("tsconfig.json", JSON.stringify({ compilerOptions, contentMappers, include: ["**/case.html"] }));
    // This one must fail, or no type was checked.
    for (const [index, test] of [...tests, { ...tests[0], context: {}, template: "", wrong: true }].entries()) {
      const others = Object.entries(test.templates ?? {}).filter(([name]) => /^\w[\w/-]*(\.\w+)*$/.test(name));
      for (const [name, text] of others)
        if (!others.some(([other]) => other.startsWith(`${name}/`))) write(`${index}/templates/${name}`, text);
      write(
        `${index}/templates/case.html`,
        test.wrong ? declared(test).replace("def ", "def a: Wrong") : declared(test),
      );
    }
    const args = [join(ROOT, "node_modules/typescript/bin/tsc"), "--runExternalCode", "--pretty", "false"];
    const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
    if (!stdout.includes("Cannot find name 'Wrong'")) throw new Error(stdout.slice(0, 2000));
    const errors = new Map();
    for (const [, index, line, column, code, message] of stdout.matchAll(
      /^(\d+)\/.*?\((\d+),(\d+)\): error (\w+): (.*)/gm,
    )) {
      const test = tests[index];
      const text = test?.template.split("\n")[line - 2]?.slice(Math.max(0, column - 41), Number(column) + 59);
      if (test && !errors.has(test)) errors.set(test, { id: test.id, code, message, text });
    }
    return [...errors.values()];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items)
    groups
      .set(keyOf(item), groups.get(keyOf(item)) ?? [])
      .get(keyOf(item))
      .push(item);
  return [...groups];
}

let failures = 0;
for (const [id, all] of casesIn(folders)) {
  const language = LANGUAGES[id];
  const rendered = (test) =>
    outcomeOf(language.environmentFor(test, new DictLoader(test.templates ?? {})), test, language);
  // `jingu.config` has no setting for Nunjucks's delimiters.
  const tests = all.filter((test) => !test.options?.tags && rendered(test) === "complete");
  const errors = groupBy(tests, (test) => configOf(id, test)).flatMap(([config, group]) => compile(config, group));
  failures += errors.length;
  console.log(`${id}: ${errors.length} of ${tests.length} cases have an error`);
  for (const [kind, group] of groupBy(errors, (error) => `${error.id.split("/")[0]} ${error.code}`).sort()) {
    console.log(`  ${kind}: ${group.length}`);
    const step = Math.ceil(group.length / Number(flags.show));
    for (const { id: name, message, text } of group.filter((_, index) => step < Infinity && index % step === 0)) {
      console.log(`    ${name}: ${text}\n      ${message.slice(0, 130)}`);
    }
  }
}
process.exitCode = failures > Number(flags.allow) ? 1 : 0;
