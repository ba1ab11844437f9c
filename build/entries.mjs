// Where the package's programs start, as package.json says.
import { readFileSync } from "node:fs";

const { bin, exports, imports } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

/**
 * Each export with code. `module` is what TypeScript wrote of its source for Node, and `bundle` is made from that.
 * `wrapper` gives the bundle to `import`, and `requiredTypes` gives the module's types to `require`.
 */
export const EXPORTS = Object.entries(exports)
  .filter(([, target]) => target.node)
  .map(([subpath, { types, node, default: other }]) => {
    if (!node.module) throw new Error(`package.json: "${subpath}" needs the conditions that "." has`);
    return {
      name: `jingu${subpath.slice(1)}`,
      module: node.module,
      bundle: node.require,
      wrapper: node.default,
      requiredTypes: types.node.require,
      portable: other === node.default ? undefined : other,
    };
  });

/** The command, and what else runs in a process or a thread of its own as a part of it. Each starts in dist/cli. */
export const PROGRAMS = [
  { module: "./dist/hosts/cli/main.js", bundle: `./${bin.jingu}` },
  { module: "./dist/hosts/cli/batch/worker.js", bundle: imports["#batch-worker"] },
  { module: "./dist/hosts/typescript/main.js", bundle: "./dist/cli/content-mapper.js" },
];

/** The threads that the library starts. */
export const WORKERS = [{ module: "./dist/hosts/node/pool/worker.js", bundle: imports["#pool-worker"] }];

/** The packages that the source imports as `#name`, and gets a copy of. */
export const COPIES = Object.values(imports)
  .filter((target) => target.default?.startsWith("./dist/copies/"))
  .map(({ types: name, default: file }) => ({ name, file }));
