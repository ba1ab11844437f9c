/**
 * Builds dist/. TypeScript writes a module and its types for each source file, which is what bundlers prune best.
 * Node would spend longer opening those files than running them, so its entries are then replaced by bundles. They
 * are split from one graph, and so share each class; src/hosts/node/entries/ gives the portable entries a place among them.
 *
 * `tsc` alone also leaves a working package, only slower to start. After this script the two kinds of module must not
 * be mixed: reach the package by its exports.
 */
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { rolldown } from "rolldown";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { bin, exports, imports } = JSON.parse(readFileSync("package.json", "utf8"));

/**
 * Each file that Node opens costs about a millisecond, and left alone the bundler makes one for each set of entries
 * that share a module. So the folders that are loaded together become one file each, the lowest first.
 */
const CHUNKS = [
  ["help", /dist.languages.*help\.js/],
  ["runtime", /dist.(errors|values|runtime)./],
  ["engine", /dist.(ir|backends|engine)./],
  ["python", /dist.(python.|languages.jinja.(runtime.|library.|compiled-template|policies|passing|debug-undefined))/],
  ["jinja", /dist.(languages.jinja.(?!precompiled)|sandbox.)/],
  ["django-runtime", /dist.languages.django.(runtime.|formats.|filters.|library|template|public)/],
  ["django", /dist.languages.django.(?!precompiled)/],
  ["files", /dist.(files.|node.file-system-loader)/],
  ["data", /dist.data.(?!table|toml|ini|dotenv)/],
  ["ansible-filters", /dist.ansible.extension\.js/],
  ["command", /dist.cli.(commands.|(config|data|environment|render|report|setting)[\w-]*\.js)/],
];

/** For the same reason these packages, which most runs load, are copied into Node's bundles. */
const COPIED = ["commander", "entities", "yaml"];

/** `entities` unpacks its table as it loads, which few templates need. The bundler runs a required module on demand. */
const entitiesOnDemand = {
  name: "entities-on-demand",
  resolveId: (id, importer) => (id === "entities/decode" && importer !== "\0entities" ? "\0entities" : null),
  load: (id) =>
    id === "\0entities" ? 'export const decodeHTML = (text) => require("entities/decode").decodeHTML(text);' : null,
};

function compile() {
  rmSync("dist", { recursive: true, force: true });
  const tsc = new URL("bin/tsc", import.meta.resolve("typescript/package.json"));
  if (spawnSync(process.execPath, [fileURLToPath(tsc)], { stdio: "inherit" }).status !== 0) process.exit(1);
  return readdirSync("dist", { recursive: true }).filter((path) => path.endsWith(".js"));
}

/** Each entry keeps its path. */
function graphOf(files, platform, copied = []) {
  const input = Object.fromEntries(files.map((file) => [/dist\/(.*)\.js$/.exec(file)[1], resolve(file)]));
  const external = (id) =>
    !id.startsWith(".") && !isAbsolute(id) && !id.startsWith("\0") && !copied.includes(id.split("/")[0]);
  const plugins = platform === "node" ? [entitiesOnDemand] : [];
  return rolldown({ input, external, platform, plugins, checks: { ineffectiveDynamicImport: false } });
}

const modules = compile();
const targets = Object.values(exports).filter((target) => (target.default ?? target).endsWith(".js"));

const portable = await graphOf(
  targets.flatMap((target) => target.default ?? []),
  "neutral",
);
await portable.generate();
const published = new Set(await portable.watchFiles);

const { "#yaml": yamlFile, ...workers } = imports;
const entries = [...targets.map((target) => target.node ?? target), bin.jingu, ...Object.values(workers)];
const node = await graphOf(entries, "node", COPIED);
// Messages show the names of classes.
const { output } = await node.write({
  dir: "dist",
  chunkFileNames: "node/chunks/[name]-[hash].js",
  keepNames: true,
  codeSplitting: { groups: CHUNKS.map(([name, test], index) => ({ name, test, priority: CHUNKS.length - index })) },
  // One character outside Latin-1 makes the engine keep a whole file at two bytes a character.
  charset: "ascii",
  comments: { jsdoc: false },
});
for (const { fileName } of output) published.add(resolve("dist", fileName));
chmodSync(bin.jingu, 0o755);

const yaml = await rolldown({ input: "yaml", platform: "browser" });
await yaml.write({ file: yamlFile, format: "cjs", exports: "named", charset: "ascii", comments: { jsdoc: false } });
const notices = COPIED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
writeFileSync(
  "dist/node/LICENSES.txt",
  `The files in this folder hold copies of these packages.\n\n${notices.join("\n\n")}`,
);

// What only Node uses is published in the bundles alone.
const unused = modules.filter((path) => !published.has(resolve("dist", path)));
writeFileSync("dist/.npmignore", unused.map((path) => `/${path.replaceAll(sep, "/")}\n`).join(""));
