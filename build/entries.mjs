// Where the package's programs start, as package.json says.
import { readFileSync } from "node:fs";

const { bin, exports, imports } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

/** Each export with code. `module` is what TypeScript wrote of the source that its Node bundle starts from. */
export const EXPORTS = Object.entries(exports)
  .filter(([, target]) => target.node)
  .map(([subpath, { types, node, default: portable }]) => ({
    name: `jingu${subpath.slice(1)}`,
    module: types.replace(/\.d\.ts$/, ".js"),
    bundle: node,
    portable: portable === node ? undefined : portable,
  }));

/** Those that run in a process or a thread of their own. */
export const PROGRAMS = [
  { module: "./dist/hosts/cli/main.js", bundle: `./${bin.jingu}` },
  { module: "./dist/hosts/cli/batch/worker.js", bundle: imports["#batch-worker"] },
  { module: "./dist/hosts/node/pool/worker.js", bundle: imports["#pool-worker"] },
  { module: "./dist/hosts/typescript/main.js", bundle: "./dist/cli/content-mapper.js" },
];

export const YAML_BUNDLE = imports["#yaml"];
