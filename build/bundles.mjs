// Node's bundles. They are split from one graph, and so share each class, whether by `import` or by `require`.
import { createRequire } from "node:module";
import { isAbsolute, posix, resolve } from "node:path";
import { rolldown } from "rolldown";
import { minifySync } from "rolldown/utils";
import { chunkPlan } from "./chunks.mjs";
import { print, toCommonJs } from "./commonjs.mjs";
import { descriptionsApart } from "./descriptions.mjs";
import { EXPORTS, PROGRAMS, WORKERS } from "./entries.mjs";
import { plainNamespaces } from "./namespaces.mjs";
import { bundleOf, writeLaunchers, writeWrappers } from "./starters.mjs";

/** Every run of the command loads this package, so it is copied into the bundles. */
const COPIED = ["commander"];

/** Messages show the names of classes, and stacks those of functions. */
const keepNames = { function: true, class: true };

const isPackage = (id) => !/^[.#\0]/.test(id) && !isAbsolute(id);
const inDist = (path) => posix.relative("dist", path);

/** The steps from a chunk as the bundler gives it to its file. */
function finishing(plan) {
  const liveNames = new Set();
  const defines = new Map();
  return [
    {
      name: "live-names",
      transform(code) {
        for (const [, name] of code.matchAll(/^export let (\w+)/gm)) liveNames.add(name);
      },
    },
    descriptionsApart(),
    plainNamespaces(liveNames),
    {
      name: "minify",
      renderChunk: (code, { fileName }) =>
        minifySync(fileName.replace(/cjs$/, "mjs"), code, {
          module: true,
          sourcemap: true,
          // It would write functions in line, as closures that each call makes anew.
          compress: false,
          mangle: { keepNames, toplevel: true },
        }),
    },
    {
      name: "commonjs",
      renderChunk(code, { fileName }, _, { chunks }) {
        const isOnDemand = (source) => plan.isOnDemand(chunks[posix.join(fileName, "..", source)]);
        const { text, define } = toCommonJs(code, { isOnDemand, liveNames });
        defines.set(fileName, define);
        return { code: text.toString(), map: text.generateMap({ hires: "boundary" }).toString() };
      },
    },
    { name: "print", renderChunk: (code, { fileName }) => print(code, defines.get(fileName)) },
  ];
}

/** Gives the files that went into them. */
export async function writeNodeBundles() {
  const programs = PROGRAMS.map(({ module, bundle }) => ({ module, bundle: bundleOf(bundle) }));
  const plan = chunkPlan();
  const graph = await rolldown({
    input: Object.fromEntries(
      [...EXPORTS, ...WORKERS, ...programs].map(({ module, bundle }) => [inDist(bundle), module]),
    ),
    external: (id) => isPackage(id) && !COPIED.includes(id.split("/")[0]),
    platform: "node",
    plugins: finishing(plan),
    preserveEntrySignatures: "allow-extension",
    checks: { ineffectiveDynamicImport: false, preferBuiltinFeature: false, pluginTimings: false },
  });
  const { output } = await graph.write({
    dir: "dist",
    entryFileNames: "[name]",
    chunkFileNames: "node/chunks/[name].cjs",
    keepNames: true,
    minify: false,
    minifyInternalExports: false,
    polyfillRequire: false,
    // The maps lead to the modules, which are published too.
    sourcemap: true,
    sourcemapExcludeSources: true,
    codeSplitting: { groups: [{ name: plan.nameOf, debugName: "starts", includeDependenciesRecursively: false }] },
  });
  const chunks = output.filter(({ type }) => type === "chunk");
  for (const entry of EXPORTS)
    writeWrappers(entry, chunks.find(({ fileName }) => fileName === inDist(entry.bundle)).exports);
  await writeLaunchers(PROGRAMS, chunks);
  for (const chunk of chunks.filter(plan.isOnDemand)) checkLoads(chunk);
  return chunks.flatMap(({ moduleIds }) => moduleIds);
}

function checkLoads({ fileName }) {
  try {
    createRequire(import.meta.url)(resolve("dist", fileName));
  } catch (cause) {
    throw new Error(`${fileName} cannot wait for its first use, if what it imports needs it to load`, { cause });
  }
}
