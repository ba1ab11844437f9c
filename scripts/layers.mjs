// Checks that imports, also those of types, point one way. docs/architecture.md describes the folders.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

const LANGUAGES = ["languages/jinja", "languages/django", "languages/nunjucks"];

/**
 * What each folder of src/ may import, besides all that those may import. A folder can name only those above it, so
 * there is no cycle. `node:` stands for Node's own modules, and is not passed on.
 */
const LAYERS = {
  errors: [],
  values: ["errors"],
  ir: ["errors"],
  runtime: ["values", "ir"],
  backends: ["runtime"],
  engine: ["backends"],
  python: ["runtime"],
  "languages/jinja": ["engine", "python"],
  "languages/django": ["engine", "python"],
  "languages/nunjucks": ["engine"],
  tooling: LANGUAGES,
  sandbox: ["languages/jinja"],
  chat: ["sandbox"],
  web: LANGUAGES,
  precompile: LANGUAGES,
  nunjucks: ["precompile"],
  "index.ts": ["precompile"],
  files: ["engine", "node:"],
  data: ["files", "python"],
  workers: ["data", "node:"],
  ansible: ["data", "sandbox", "node:"],
  batch: ["workers", "languages/jinja", "node:"],
  node: ["index.ts", "nunjucks", "tooling", "chat", "web", "workers", "node:"],
  lsp: ["node", "ansible", "node:"],
  cli: ["lsp", "batch", "node:"],
};

const allowed = new Map();
for (const [layer, direct] of Object.entries(LAYERS)) {
  const below = direct.filter((name) => name !== "node:").flatMap((name) => [...allowed.get(name)]);
  allowed.set(layer, new Set([layer, ...below]));
}

const layerOf = (path) => [...allowed.keys()].find((layer) => `${path}/`.startsWith(`${layer}/`));

function isAllowed(file, specifier) {
  const layer = layerOf(file);
  if (layer === undefined) return false;
  if (specifier.startsWith("node:")) return LAYERS[layer].includes("node:");
  return !specifier.startsWith(".") || allowed.get(layer).has(layerOf(posix.join(posix.dirname(file), specifier)));
}

const source = fileURLToPath(new URL("../src/", import.meta.url));
for (const path of readdirSync(source, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const file = path.replaceAll("\\", "/");
  const imports = readFileSync(source + file, "utf8").matchAll(
    /(?:^(?:import|export|\}).*\bfrom |^import |\bimport\()"(.*?)"/gm,
  );
  for (const [, specifier] of imports) {
    if (isAllowed(file, specifier)) continue;
    console.error(`src/${file} may not import ${specifier}: see the table in scripts/layers.mjs`);
    process.exitCode = 1;
  }
}
