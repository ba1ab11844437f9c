import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { EXPORTS } from "../build/entries.mjs";
import * as shared from "../src/core/runtime/operations.ts";
import * as escaping from "../src/html/escaping/operations.ts";
import * as djangoFilters from "../src/languages/django/filters/index.ts";
import * as djangoOperations from "../src/languages/django/runtime/operations.ts";
import * as components from "../src/languages/jinja/components/runtime/operations.ts";
import * as builtins from "../src/languages/jinja/precompiled/builtins.ts";
import * as operations from "../src/languages/jinja/runtime/operations.ts";
import * as nunjucksOperations from "../src/languages/nunjucks/runtime/operations.ts";
import { ROOT } from "./tooling/commands/scratch.ts";

/** These are about the built package. After a change that is meant, run `npx vitest run test/exports -u`. */

const require = createRequire(join(ROOT, "package.json"));

/** Each built file that `exports` leads to. */
const ENTRIES = EXPORTS.flatMap(({ name, module, wrapper, portable }) => [
  { name, condition: "node", file: join(ROOT, wrapper), types: join(ROOT, module) },
  ...(portable ? [{ name, condition: "portable", file: join(ROOT, portable), types: join(ROOT, portable) }] : []),
]);

/** The names that a file of declarations exports. */
function declaredBy(file) {
  const text = readFileSync(file.replace(/\.[jt]s$/, ".d.ts"), "utf8");
  const found = (pattern) => [...text.matchAll(pattern)].map(([, group]) => group);
  return [
    ...found(/^export (?:type )?\{(.*)\}/gm).flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...found(/^export (?:declare )?(?:abstract )?(?:const|function|class|interface|type) (\w+)/gm),
    ...found(/^export \* as (\w+)/gm),
    ...found(/^export (default)\b/gm),
    ...found(/^export \* from "(.*)"/gm).flatMap((path) => declaredBy(join(dirname(file), path))),
  ];
}

function valuesOf(file) {
  return Object.keys(require(file)).filter((name) => name !== "__esModule");
}

test("the public names are those that were promised", async () => {
  const lines = new Map();
  for (const { name, condition, file, types } of ENTRIES) {
    const values = valuesOf(file);
    for (const exported of new Set(declaredBy(types).sort())) {
      const line = `${name}: ${values.includes(exported) ? "" : "type "}${exported}`;
      lines.set(line, [...(lines.get(line) ?? []), condition]);
    }
  }
  const text = [...lines].map(([line, where]) => `${line}${where.length > 1 ? "" : ` (${where})`}\n`).join("");
  await expect(text).toMatchFileSnapshot("exports.txt");
});

describe.each(ENTRIES)("$name, $condition", ({ name, file, types }) => {
  test("declares each value that it exports, but for those of generated code", () => {
    const known = [
      ...declaredBy(types),
      ...(name.endsWith("/runtime") ? Object.keys(escaping) : []),
      ...(name === "jingu/nunjucks/runtime" ? ["language", ...Object.keys({ ...shared, ...nunjucksOperations })] : []),
      ...(name === "jingu/runtime" ? ["language", ...Object.keys({ ...shared, ...operations, ...builtins })] : []),
      ...(name === "jingu/runtime" ? Object.keys(components) : []),
      ...(name === "jingu/django/runtime"
        ? ["language", ...Object.keys({ ...shared, ...djangoOperations, ...djangoFilters })]
        : []),
    ];
    expect(valuesOf(file).filter((value) => !known.includes(value))).toEqual([]);
  });
});

describe.each(["node", "portable"])("under the %s condition", (condition) => {
  const entries = ENTRIES.filter((entry) => entry.condition === condition);
  const load = (name) => require(entries.find((entry) => entry.name === name).file);

  test("the entries share their classes", () => {
    const jingu = load("jingu");
    const { Markup } = load("jingu/runtime");
    expect(new Markup("a")).toBeInstanceOf(jingu.Markup);
    expect(new jingu.Markup("a")).toBeInstanceOf(Markup);
    expect(load("jingu/sandbox").SandboxedEnvironment.prototype).toBeInstanceOf(jingu.Environment);
    const { ChatTemplate } = load("jingu/chat");
    expect(() => new ChatTemplate("{% if %}")).toThrow(jingu.TemplateSyntaxError);
    const { Views } = load("jingu/web");
    expect(new Views({ loader: new jingu.DictLoader({}) }).environment).toBeInstanceOf(jingu.Environment);
  });

  test("classes keep their names, which messages show", () => {
    const classes = entries
      .flatMap(({ file }) => Object.entries(require(file)))
      .filter(([, value]) => typeof value === "function" && String(value).startsWith("class"));
    expect(classes.length).toBeGreaterThan(20);
    expect(classes.map(([, { name }]) => name)).toEqual(classes.map(([name]) => name));
  });
});

/** What a script prints, and the modules in the bundles that it loads. */
function started(script) {
  const report = `process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", report + script], { cwd: ROOT, encoding: "utf8" });
  const sourcesOf = (file) =>
    existsSync(`${file}.map`) ? JSON.parse(readFileSync(`${file}.map`, "utf8")).sources : [];
  const files = JSON.parse(stderr);
  return { stdout, files, modules: files.flatMap(sourcesOf).join("\n") };
}

describe("in Node", () => {
  test("a first render loads no tool, no other package, no description, and nothing that it does not run", () => {
    const { files, modules } = started('require("jingu").renderString("{{ 1 }}")');
    expect(modules).toContain("languages/jinja/syntax/lexer.js");
    expect(modules).not.toMatch(/\/(cli|features\/(data|ansible|web)|tooling|pool|vite|compiler|node_modules)\//);
    expect(files.filter((file) => /node_modules|descriptions\.json/.test(relative(ROOT, file)))).toEqual([]);
    expect(files.map((file) => readFileSync(file, "utf8")).join()).not.toContain("Without tags and comments");
  });

  test("a sync render loads what it needs", () => {
    const source = `{{ "<b>&euro;</b>"|striptags }} {{ "%03d"|format(7) }}`;
    const { stdout, modules } = started(`const env = new (require("jingu").Environment)({ backend: "compiler" });
      console.log(env.fromString(${JSON.stringify(source)}).render());`);
    expect(stdout).toBe("€ 007\n");
    expect(modules).toContain("/compiler/");
  });

  test("a stack names its functions, and with source maps their modules", () => {
    const script = 'try { require("jingu").renderString("{% if %}") } catch (error) { console.log(error.stack) }';
    expect(started(script).stdout).toMatch(/at TokenStream\.fail /);
    const mapped = started(`process.setSourceMapsEnabled(true); ${script}`).stdout;
    const [, file, line] = /\((.*token-stream\.js):(\d+)/.exec(mapped);
    expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain("throw syntaxError(");
  });
});
