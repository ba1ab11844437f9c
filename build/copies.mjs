// Copies of other packages: the files that hold one each, and the licences of all.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { rolldown } from "rolldown";
import { COPIES } from "./entries.mjs";

const BUILTIN = "\0builtin:";

/** Gives Node's modules to CommonJS in a way that an ES bundle allows too. */
const builtins = {
  name: "builtins",
  resolveId: (id, _, { kind }) => (isBuiltin(id) ? (kind === "require-call" ? BUILTIN + id : false) : null),
  load: (id) =>
    id.startsWith(BUILTIN) ? `module.exports = process.getBuiltinModule("${id.slice(BUILTIN.length)}");` : null,
};

/**
 * As published, these packages cannot be loaded by Jest, or fail in an ES bundle where they `require` Node's modules.
 * A copy is one ES module that does neither. Gives the files that went into them.
 */
export async function writeCopies() {
  const inputs = [];
  for (const { name, file } of COPIES) {
    const resolve = { mainFields: ["main"] };
    const graph = await rolldown({ input: name, platform: "neutral", resolve, plugins: [builtins] });
    const { output } = await graph.write({ file, comments: { jsdoc: false } });
    inputs.push(...output[0].moduleIds);
  }
  return inputs;
}

export function writeLicenses(files) {
  const folders = new Set(files.flatMap((file) => /^[^\0]*node_modules[\\/](@.*?[\\/])?[^\\/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(join(folder, file), "utf8");
    const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${JSON.parse(read("package.json")).name}\n\n${read(license)}`;
  });
  writeFileSync(
    "dist/LICENSES.txt",
    ["The files in this folder hold copies of these packages.", ...notices].join("\n\n"),
  );
}
