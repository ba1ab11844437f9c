import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import * as shared from "../src/core/runtime/operations.ts";
import * as escaping from "../src/html/escaping/operations.ts";
import * as djangoFilters from "../src/languages/django/filters/index.ts";
import * as djangoOperations from "../src/languages/django/runtime/operations.ts";
import * as builtins from "../src/languages/jinja/precompiled/builtins.ts";
import * as operations from "../src/languages/jinja/runtime/operations.ts";
import * as nunjucksOperations from "../src/languages/nunjucks/runtime/operations.ts";
import { ROOT } from "./tooling/commands/scratch.ts";

/** These are about the built package. After a change that is meant, run `npx vitest run test/exports -u`. */

const require = createRequire(join(ROOT, "package.json"));

/** Each built file that `exports` leads to. */
const ENTRIES = Object.entries(require("./package.json").exports).flatMap(([subpath, target]) => {
  const name = `jingu${subpath.slice(1)}`;
  const files = { node: target.node, portable: target.default === target.node ? undefined : target.default };
  return Object.entries(files)
    .filter(([, file]) => file)
    .map(([condition, file]) => {
      const types = condition === "node" ? target.types.replace(".d.ts", ".js") : file;
      return { name, condition, file: join(ROOT, file), types: join(ROOT, types) };
    });
});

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

test('import "jingu" loads nothing that only the command line needs', () => {
  const hooks = `import { writeSync } from "node:fs";
    export const load = (url, context, next) => (writeSync(1, url + "\\n"), next(url, context));`;
  const script = `import { createRequire, register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
    (await import("jingu")).renderString("{{ 1 }}");
    for (const path of Object.keys(createRequire(process.cwd()).cache)) console.log(path);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, encoding: "utf8" });
  expect([...new Set(output.match(/(?<=node_modules.)[\w@-]+/g))]).toEqual([]);

  // A bundle names the modules in it.
  const own = output.split("\n").filter((url) => url.startsWith("file:") && !url.includes("node_modules"));
  const modules = own.flatMap((url) => [url, ...(readFileSync(new URL(url), "utf8").match(/^\/\/ dist\/.*/gm) ?? [])]);
  expect(modules.join()).toContain("dist/languages/jinja/syntax/lexer.js");
  expect(modules.filter((path) => /\/(cli|features\/(data|ansible|web)|tooling|pool|vite)\//.test(path))).toEqual([]);
});
