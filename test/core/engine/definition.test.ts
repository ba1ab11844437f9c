// The command is built here with one more line in the list of languages, and with no other change.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rolldown } from "rolldown";
import { afterAll, beforeAll, expect, test } from "vitest";

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const cache = pathOf("../../../node_modules/.cache");
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, "tiny-"));
const write = (name, text) => writeFileSync(join(folder, name), text);
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
const jingu = (...args) => node("jingu.mjs", ...args, "--language", "tiny", "--no-config");

const listed = {
  name: "one-more-language",
  transform: (text, id) =>
    id === pathOf("../../../src/languages/index.ts")
      ? `import { tiny } from ${JSON.stringify(pathOf("tiny-definition.ts"))};\n${text.replace(/LANGUAGES = \[.*?(?=\])/, "$&, tiny")}`
      : null,
};

beforeAll(async () => {
  write(
    "runtime.ts",
    `export * from ${JSON.stringify(pathOf("tiny-language.ts"))};
     export * from ${JSON.stringify(pathOf("../../../src/core/runtime/operations.ts"))};
     export { RuntimeEnvironment } from ${JSON.stringify(pathOf("../../../src/features/precompile/index.ts"))};`,
  );
  const graph = await rolldown({
    input: { jingu: pathOf("../../../src/hosts/cli/main.ts"), "tiny-runtime": join(folder, "runtime.ts") },
    external: /^[a-z@][^:]*$/,
    platform: "node",
    plugins: [listed],
    logLevel: "silent",
  });
  await graph.write({ dir: folder, entryFileNames: "[name].mjs", chunkFileNames: "[name]-[hash].mjs" });
  mkdirSync(join(folder, "views"));
  write("views/page.tiny", "[each items][it] [end][use row]");
  write("views/row", "<[name]>");
  write("data.json", '{ "items": ["a", "b"], "name": "Ada" }');
  write("broken.tiny", "fine\n[end]");
});

afterAll(() => rmSync(folder, { recursive: true }));

test("a language's definition is enough to render it", () => {
  expect(jingu("render", "views/page.tiny", "data.json")).toMatchObject({ stderr: "", stdout: "a0 b1 <Ada>" });
});

test("and to check it", () => {
  expect(jingu("check", "views/page.tiny").status).toBe(0);
  const { status, stdout } = jingu("check", "broken.tiny");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/broken\.tiny:2:1.*nothing is open/s)]);
});

test("and to precompile it", () => {
  expect(jingu("compile", "views", "-o", "templates.mjs", "--no-autoescape").stderr).not.toContain("rror");
  expect(readFileSync(join(folder, "templates.mjs"), "utf8")).toContain("tiny-runtime.mjs");
  write(
    "use.mjs",
    `import templates from "./templates.mjs";
     import { RuntimeEnvironment } from "./tiny-runtime.mjs";
     console.log(new RuntimeEnvironment(templates).getTemplate("page.tiny").render({ items: ["x"], name: "Bo" }));`,
  );
  expect(node("use.mjs")).toMatchObject({ stderr: "", stdout: "x0 <Bo>\n" });
});

test("a tool that the definition lacks refuses the language by name", () => {
  expect(jingu("format", "views/page.tiny").stderr).toContain("cannot be used with tiny");
});
