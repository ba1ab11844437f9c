import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../tooling/commands/scratch.ts";

const PLUGIN = `import { Markup } from "${pathToFileURL(join(ROOT, "dist/node/index.js"))}";
  export const filters = { bold: (text) => new Markup("<b>" + text), never: () => new Promise(() => {}) };`;

function project(template = "{{ 1|bold }}") {
  const { cwd } = scratch({ "t.html": template, "plugin.mjs": PLUGIN });
  const cache = join(cwd, "cache");
  mkdirSync(cache);
  const line = [join(ROOT, "dist/cli/main.js"), "render", "t.html", "--autoescape", "--plugin", "plugin.mjs"];
  const env = { ...process.env, NODE_COMPILE_CACHE: cache, NODE_DISABLE_COMPILE_CACHE: undefined };
  return {
    cache,
    render: (more = {}) => spawnSync(process.execPath, line, { cwd, env: { ...env, ...more }, encoding: "utf8" }),
    entries: () =>
      readdirSync(cache, { recursive: true })
        .map((name) => join(cache, name))
        .filter((path) => statSync(path).isFile()),
  };
}

const RENDERED = { stdout: "<b>1", stderr: "", status: 0 };

test("the command keeps its compiled code, and runs the same from it, or if it is damaged", () => {
  const { render, entries } = project();
  expect(render()).toMatchObject(RENDERED);
  expect(entries()).not.toEqual([]);
  expect(render()).toMatchObject(RENDERED);
  for (const entry of entries()) writeFileSync(entry, "damaged");
  expect(render()).toMatchObject(RENDERED);
});

test.skipIf("enableCompileCache" in Module)("in Node 20 it keeps none if told so, or where others can write", () => {
  const { cache, render, entries } = project();
  expect(render({ NODE_DISABLE_COMPILE_CACHE: "1" })).toMatchObject(RENDERED);
  const folder = join(cache, `jingu-compiled-${process.getuid()}`);
  mkdirSync(folder);
  chmodSync(folder, 0o777);
  expect(render()).toMatchObject(RENDERED);
  expect(entries()).toEqual([]);
});

test("a render that can never end is an error", () => {
  const { stderr, status } = project("{{ 1|never }}").render();
  expect([stderr, status]).toEqual(["the command waits for a promise that nothing can settle\n", 1]);
});
