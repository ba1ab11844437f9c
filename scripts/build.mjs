/**
 * Builds dist/. TypeScript writes a module and its types for each source file, which is what bundlers prune best.
 * Node would spend longer opening those files than running them, so its entries are then replaced by bundles. They
 * are split from one graph, and so share each class; src/node/entries/ gives the portable entries a place among them.
 *
 * `tsc` alone also leaves a working package, only slower to start. After this script the two kinds of module must not
 * be mixed: reach the package by its exports.
 */
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
process.chdir(root);
const { bin, exports } = JSON.parse(readFileSync("package.json", "utf8"));
const OPTIONS = {
  absWorkingDir: root,
  outbase: "dist",
  outdir: "dist",
  bundle: true,
  packages: "external",
  format: "esm",
  metafile: true,
  write: false,
};

const fromRoot = (path) => relative(root, path).replaceAll(sep, "/");

function compile() {
  rmSync("dist", { recursive: true, force: true });
  const tsc = new URL("bin/tsc", import.meta.resolve("typescript/package.json"));
  if (spawnSync(process.execPath, [fileURLToPath(tsc)], { stdio: "inherit" }).status !== 0) process.exit(1);
  const files = readdirSync("dist", { recursive: true }).map((path) => fromRoot(`dist/${path}`));
  return files.filter((path) => path.endsWith(".js"));
}

/** Notes the names of each module's classes, and marks the files that it finds from its own address. */
function noting(classNames) {
  const load = ({ path }) => {
    const code = readFileSync(path, "utf8");
    for (const [name] of code.matchAll(/(?<=^(?:export )?class )\w+/gm)) classNames.add(name);
    const mark = (_, file) => `$file("${fromRoot(join(dirname(path), file))}")`;
    return { contents: code.replace(/new URL\("(\..*?)", import\.meta\.url\)/g, mark) };
  };
  return { name: "noting", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, load) };
}

/** Points the marks at their files from wherever the code has ended up. */
function restoreAddresses(code, path) {
  const address = (_, file) => `new URL("./${posix.relative(dirname(path), file)}", import.meta.url)`;
  return code.replace(/\$file\("(.*?)"\)/g, address);
}

/**
 * Messages show the names of classes, and esbuild turns `A` into `_A` or `A2`. Its `keepNames` would also slow down
 * the making of every closure.
 */
function restoreClassNames(code, classNames) {
  const selfReferring = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return selfReferring
    .reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, "g"), name), code)
    .replace(/^var ((\w+?)\d+) = class\b.*\{$/gm, (head, given, name) =>
      classNames.has(name) && !classNames.has(given) ? `${head}\n  static name = "${name}";` : head,
    );
}

async function bundleForNode(entryPoints) {
  const classNames = new Set();
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints,
    platform: "node",
    splitting: true,
    chunkNames: "node/chunks/[name]-[hash]",
    plugins: [noting(classNames)],
  });
  return outputFiles.map((output) => {
    const path = fromRoot(output.path);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, restoreAddresses(restoreClassNames(output.text, classNames), path));
    return path;
  });
}

const modules = compile();
const targets = Object.values(exports).filter((target) => (target.default ?? target).endsWith(".js"));
const workers = modules.filter((path) => path.endsWith("/worker.js"));
const portable = await build({ ...OPTIONS, entryPoints: targets.flatMap((target) => target.default ?? []) });
const bundles = await bundleForNode([...targets.map((target) => target.node ?? target), bin.jingu, ...workers]);

chmodSync(bin.jingu, 0o755);

// What only Node uses is published in the bundles alone.
const unused = modules.filter((path) => !portable.metafile.inputs[path] && !bundles.includes(path));
writeFileSync("dist/.npmignore", unused.map((path) => `${path.slice("dist".length)}\n`).join(""));
