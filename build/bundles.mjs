// Node's bundles. They are split from one graph, and so share each class.
import { chmodSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { rolldown } from "rolldown";
import { EXPORTS, PROGRAMS, YAML_BUNDLE } from "./entries.mjs";

/**
 * Each file that Node opens costs about a millisecond, and left alone the bundler makes one for each set of entries
 * that share a module. So only these common starts are told apart: modules share a file if the same starts load them.
 * Only speed depends on this list, since importing a module changes nothing.
 */
const STARTS = {
  jinja: ["hosts/node/index", "features/chat/index"],
  django: ["hosts/node/django"],
  nunjucks: ["languages/nunjucks/api/node/index"],
  command: ["hosts/cli/main", "hosts/cli/render", "languages/jinja/setup", "features/ansible/extension"],
};

/** For the same reason these packages, which most runs load, are copied into the bundles. */
const COPIED = ["commander", "entities", "yaml"];

// One character outside Latin-1 makes the engine keep a whole file at two bytes a character.
const OUTPUT = { charset: "ascii", comments: { jsdoc: false } };

/** `entities` unpacks its table as it loads, which few templates need. The bundler runs a required module on demand. */
const entitiesOnDemand = {
  name: "entities-on-demand",
  resolveId: (id, importer) => (id === "entities/decode" && importer !== "\0entities" ? "\0entities" : null),
  load: (id) =>
    id === "\0entities" ? 'export const decodeHTML = (text) => require("entities/decode").decodeHTML(text);' : null,
};

const isPackage = (id) => !/^[.#\0]/.test(id) && !isAbsolute(id);

export async function writeNodeBundles() {
  const entries = [...EXPORTS, ...PROGRAMS];
  const graph = await rolldown({
    input: Object.fromEntries(entries.map(({ module, bundle }) => [relative("dist", bundle).slice(0, -3), module])),
    external: (id) => isPackage(id) && !COPIED.includes(id.split("/")[0]),
    platform: "node",
    plugins: [entitiesOnDemand],
    preserveEntrySignatures: "allow-extension",
    checks: { ineffectiveDynamicImport: false },
  });
  await graph.write({
    ...OUTPUT,
    dir: "dist",
    chunkFileNames: "node/chunks/[name]-[hash].js",
    // Messages show the names of classes.
    keepNames: true,
    codeSplitting: { groups: [{ name: chunkNamer(), debugName: "starts", includeDependenciesRecursively: false }] },
  });
  chmodSync(PROGRAMS[0].bundle, 0o755);
  const yaml = await rolldown({ input: "yaml", platform: "browser" });
  await yaml.write({ ...OUTPUT, file: YAML_BUNDLE, format: "cjs", exports: "named" });
  writeLicenses();
}

function chunkNamer() {
  let loads;
  return (id, graph) => {
    loads ??= Object.entries(STARTS).map(([name, roots]) => {
      const loaded = new Set(roots.map((module) => realpathSync(`dist/${module}.js`)));
      for (const module of loaded) for (const next of graph.getModuleInfo(module)?.importedIds ?? []) loaded.add(next);
      return { name, loaded };
    });
    const starts = loads.filter(({ loaded }) => loaded.has(id));
    return graph.getModuleInfo(id).isEntry ? null : starts.map(({ name }) => name).join("-") || null;
  };
}

function writeLicenses() {
  const notices = COPIED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  const intro = "The files in this folder hold copies of these packages.";
  writeFileSync("dist/node/LICENSES.txt", [intro, ...notices].join("\n\n"));
}

/** The modules that a program outside Node can reach, under either side of a conditional import. */
export async function portableFiles() {
  const input = EXPORTS.flatMap(({ portable }) => portable ?? []).map((file) => resolve(file));
  const files = new Set();
  for (const platform of ["neutral", "node"]) {
    const graph = await rolldown({ input, external: isPackage, platform, checks: { ineffectiveDynamicImport: false } });
    await graph.generate();
    for (const file of await graph.watchFiles) files.add(file);
  }
  return files;
}
