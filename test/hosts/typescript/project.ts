import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
const EXTENSIONS = ["do", "loopcontrols", "arrows", "comprehensions", "i18n", "debug", "cache", "components"];
const TYPESCRIPT = join(ROOT, "node_modules/typescript");
export const TSC = join(TYPESCRIPT, "bin/tsc");
export const JINGU = join(ROOT, "dist/cli/main.js");

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof text === "string" || Buffer.isBuffer(text) ? text : JSON.stringify(text));
  }
}

/** A folder with the built package installed, the models, and these files. */
export function makeProject(files = {}, { compilerOptions = {}, typescript = TYPESCRIPT } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-typed-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/jingu"), "junction");
  symlinkSync(typescript, join(folder, "node_modules/typescript"), "junction");
  cpSync(join(FIXTURES, "models.ts"), join(folder, "models.ts"));
  const usual = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  const contentMappers = typescript === TYPESCRIPT ? [{ package: "jingu", extensions: [".html"] }] : undefined;
  write(folder, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...usual, ...compilerOptions }, contentMappers },
    ...files,
  });
  return folder;
}

/** The project of one language's fixtures. In these, `{#! PATTERN #}` marks each line that has an error. */
export function fixtureProject(language, options) {
  const folder = makeProject(
    {
      "jingu.config.json": { language, ...(language === "jinja" && { extensions: EXTENSIONS }) },
      "app.ts": readFileSync(join(FIXTURES, "app.ts")),
    },
    options,
  );
  cpSync(join(FIXTURES, language), folder, { recursive: true });
  const expected = {};
  for (const name of readdirSync(join(folder, "templates")).filter((each) => each.endsWith(".html"))) {
    for (const [index, line] of readFileSync(join(folder, "templates", name), "utf8")
      .split("\n")
      .entries()) {
      const pattern = /\{#! (.*) #\}/.exec(line)?.[1];
      if (pattern) expected[`templates/${name}:${index + 1}`] = new RegExp(pattern);
    }
  }
  return { folder, expected };
}

export function run(folder, ...args) {
  return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

/** The messages of `tsc`, by `file:line`. */
export function compile(folder) {
  const { stdout, stderr } = run(folder, TSC, "--runExternalCode", "--pretty", "false");
  const errors = {};
  for (const error of (stdout + stderr).split(/\n(?=\S)/).filter(Boolean)) {
    const place = /^(.*?)\((\d+),/.exec(error)?.slice(1).join(":") ?? "";
    errors[place] = (errors[place] ?? "") + error;
  }
  return errors;
}

export function expectErrors(errors, expected) {
  const patterns = Object.entries(expected).map(([place, pattern]) => [place, expect.stringMatching(pattern)]);
  expect(errors).toEqual(Object.fromEntries(patterns));
}
