// Checks the shape that docs/architecture.md describes. The imports of types count as any others do.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { parseSync } from "rolldown/utils";

/** From the lowest up. A file may import from its own layer and from those before it. */
const LAYERS = [
  "core/errors",
  "core/values",
  "core/ir",
  "core/runtime",
  "core/backends",
  "core/engine",
  "html",
  "tooling",
  "python",
  "languages",
  "features",
  "index.ts",
  "hosts",
];

/** All else runs in browsers too. */
const FOR_NODE = /^(hosts|features\/(files|data|workers|batch|ansible)|languages\/nunjucks\/api\/node)\//;

/** These run when they are loaded. Any other module only declares. */
const PROGRAMS = [
  "hosts/cli/main.ts",
  "hosts/cli/batch/worker.ts",
  "hosts/node/pool/worker.ts",
  "hosts/typescript/main.ts",
];

const layerOf = (file) => LAYERS.findIndex((layer) => `${file}/`.startsWith(`${layer}/`));
const languageOf = (file) => /^languages\/(\w+)\//.exec(file)?.[1];

function report(file, problem) {
  console.error(`src/${file} ${problem}`);
  process.exitCode = 1;
}

function checkImport(file, target) {
  if (layerOf(target) > layerOf(file)) report(file, `may not import ${target}, which is of a higher layer`);
  const [own, other] = [file, target].map(languageOf);
  if (own && other && own !== other) report(file, `may not import ${target}, which is of another language`);
}

function checkStatements(file, text) {
  const isDeclaration = ({ type, specifiers }) =>
    type.endsWith("Declaration") && !(type === "ImportDeclaration" && specifiers.length === 0);
  const statement = parseSync(file, text).program.body.find((node) => !isDeclaration(node));
  if (!statement || PROGRAMS.includes(file)) return;
  report(`${file}:${text.slice(0, statement.start).split("\n").length}`, "does something when it is imported");
}

function checkCircles(graph) {
  const done = new Set();
  function visit(file, path) {
    if (path.includes(file)) report(file, `is in a circle: ${[...path.slice(path.indexOf(file)), file].join(" > ")}`);
    if (path.includes(file) || done.has(file)) return;
    for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
}

const source = fileURLToPath(new URL("../src/", import.meta.url));
const graph = new Map();
for (const path of readdirSync(source, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const file = path.replaceAll("\\", "/");
  const text = readFileSync(source + file, "utf8");
  const imports = text.matchAll(/(?:^(?:import|export|\}).*\bfrom |^import |\bimport\()"(.*?)"/gm);
  const specifiers = Array.from(imports, ([, specifier]) => specifier);
  const targets = specifiers.filter((name) => name.startsWith(".")).map((name) => posix.join(file, "..", name));
  if (layerOf(file) < 0) report(file, "is in no layer");
  if (!FOR_NODE.test(file) && specifiers.some((name) => name.startsWith("node:"))) report(file, "may not use Node");
  for (const target of targets) checkImport(file, target);
  checkStatements(file, text);
  graph.set(file, targets);
}
checkCircles(graph);
