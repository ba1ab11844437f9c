// The small files by which Node and TypeScript reach a bundle.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { posix } from "node:path";
import { rolldown } from "rolldown";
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

/** A launcher does what must come before any chunk is loaded. As CommonJS, it spares Node the start of its ES loader. */
export async function writeLaunchers(programs, chunks) {
  const cache = await rolldown({ input: "dist/hosts/cli/compile-cache.js", platform: "node" });
  await cache.write({ file: "dist/cli/compile-cache.js", format: "cjs" });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  const build = chunks
    .reduce((hash, { code }) => hash.update(code), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
  for (const { bundle: path } of programs) {
    if (posix.dirname(path) !== "./dist/cli") throw new Error(`${path} is a program, and must lie in dist/cli`);
    const text = `#!/usr/bin/env node
${DESCRIPTIONS.table} = require(${specifier(path, `dist/${DESCRIPTIONS.file}`)});
module.exports = require("./compile-cache.js").launch(require.resolve(${specifier(path, bundleOf(path))}), "${build}");\n`;
    writeFileSync(path, text, { mode: 0o755 });
  }
}
