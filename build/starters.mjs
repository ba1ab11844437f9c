// The small files by which Node and TypeScript reach a bundle.
import { mkdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { DESCRIPTIONS } from "./descriptions.mjs";

const specifier = (from, to) => JSON.stringify(`./${posix.relative(posix.dirname(from), to)}`.replace("./../", "../"));

/** `import` gets the objects that `require` gets, and `require` the types that `import` gets. */
export function writeWrappers({ module, bundle, wrapper, requiredTypes }, names) {
  const hasDefault = names.includes("default");
  const list = names.map((name, index) => [name, `_${index}`]);
  writeFileSync(
    wrapper,
    `import bundle from ${specifier(wrapper, bundle)};
const { ${list.map((pair) => pair.join(": ")).join(", ")} } = bundle;
export { ${list.map(([name, local]) => `${local} as ${name}`).join(", ")} };\n`,
  );
  const exported = (what) =>
    `// @ts-ignore: only types are taken from this ES module\nexport ${what} from ${specifier(requiredTypes, module)};\n`;
  writeFileSync(requiredTypes, exported("*") + (hasDefault ? exported("{ default }") : ""));
}

/** Where the code of a program lies, whose launcher is at `path`. */
export const bundleOf = (path) => `./dist/node/programs/${posix.basename(path, ".js")}.cjs`;

/** It does what must come before any chunk is loaded. As CommonJS, it also spares Node the start of its ES loader. */
export function writeLauncher({ bundle: path }) {
  if (posix.dirname(path) !== "./dist/cli") throw new Error(`${path} is a program, and must lie in dist/cli`);
  mkdirSync("dist/cli", { recursive: true });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  const text = `#!/usr/bin/env node
require("node:module").enableCompileCache?.();
require(${specifier(path, DESCRIPTIONS.table)}).push(...require(${specifier(path, DESCRIPTIONS.texts)}));
module.exports = require(${specifier(path, bundleOf(path))});\n`;
  writeFileSync(path, text, { mode: 0o755 });
}
