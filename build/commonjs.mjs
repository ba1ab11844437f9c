/**
 * Turns a chunk from an ES module into CommonJS, which Jest can load, and which can load more in the middle of a sync
 * render. The bundler's own CommonJS would load everything at once, and call a getter for each use of an import.
 */
import { isBuiltin } from "node:module";
import { transformSync } from "esbuild";
import { RolldownMagicString } from "rolldown";
import { parseSync, Visitor } from "rolldown/utils";

/** Node prints the line of an uncaught error. */
const LINE_LIMIT = 160;

const quote = JSON.stringify;
const nameOf = (node) => node.name ?? node.value;
const isChunk = (source) => source.startsWith(".");

// An application's ES bundle has no `require` for Node's modules.
const loadOf = (source) => `${isBuiltin(source) ? "process.getBuiltinModule" : "require"}(${quote(source)})`;

/** V8 inlines the getters of a class, but not those of an object literal. */
const objectWith = (getters) => `new (class { ${getters.join(" ")} })()`;

/** The command's compile cache has to lend its own. */
const IMPORT = "(module.import ?? ((id) => import(id)))";

const META = `const $urlOf = (path) => process.getBuiltinModule("node:url").pathToFileURL(path).href;
  const $meta = {
    get url() { return $urlOf(__filename); },
    get filename() { return __filename; },
    get dirname() { return __dirname; },
    resolve: (id) => $urlOf(require.resolve(id)),
  };`;

/**
 * `isOnDemand` tells of another chunk whether it may wait for its first use, as packages always do. `liveNames` are the
 * exports that can be assigned again. The `define` of the result is for `print`.
 */
export function toCommonJs(code, { isOnDemand, liveNames }) {
  const { program } = parseSync("chunk.js", code);
  const text = new RolldownMagicString(code);
  const head = ['"use strict";'];
  const getters = [];
  const exported = new Map();
  const define = { "import.meta": "$meta" };

  /** The expression for the exports of another file. */
  function link(source, id) {
    if (isChunk(source) && !isOnDemand(source)) {
      head.push(`const ${id} = ${loadOf(source)};`);
      return id;
    }
    head.push(`let ${id};`);
    getters.push(`get ${id}() { return ${id} ??= ${loadOf(source)}; }`);
    return `$lazy.${id}`;
  }

  function addImport({ source: { value: source }, specifiers }, id) {
    const from = link(source, id);
    for (const { type, local, imported } of specifiers) {
      const name = imported ? nameOf(imported) : type === "ImportDefaultSpecifier" && isChunk(source) ? "default" : "";
      const value = name ? `${from}.${liveNames.has(name) ? "$live." : ""}${name}` : from;
      if (from !== id) define[local.name] = value;
      else if (!liveNames.has(name)) head.push(`const ${local.name} = ${value};`);
      else {
        head.push(`const ${id}${name} = ${from}.$live;`);
        define[local.name] = `${id}${name}.${name}`;
      }
    }
  }

  for (const [index, node] of program.body.entries()) {
    if (!/^(Import|Export)/.test(node.type)) continue;
    if (node.type === "ImportDeclaration") {
      // Importing a module changes nothing, so an import of no name is idle.
      if (node.specifiers.length > 0) addImport(node, `$import${index}`);
    } else if (node.specifiers && !node.source && !node.declaration) {
      for (const { local, exported: name } of node.specifiers) exported.set(nameOf(name), local.name);
    } else throw new Error(`cannot turn this into CommonJS: ${code.slice(node.start, node.end)}`);
    text.remove(node.start, node.end);
  }
  new Visitor({
    ImportExpression({ start, end, source }) {
      const value = source.quasis?.length === 1 ? source.quasis[0].value.cooked : source.value;
      if (typeof value === "string" && isChunk(value)) text.overwrite(start, end, `(async () => ${loadOf(value)})()`);
      else text.overwrite(start, start + "import".length, IMPORT);
    },
  }).visit(program);

  if (getters.length > 0) head.push(`const $lazy = ${objectWith(getters)};`);
  if (code.includes("import.meta")) head.push(META);
  const fields = exportsOf(exported, liveNames);
  if (exported.has("default")) {
    // Spelled as compilers write it, which is what tools look for.
    text.append('\n;Object.defineProperty(exports, "__esModule", { value: true });');
    text.append(`Object.assign(exports, ${fields}); exports.default = ${exported.get("default")};`);
  } else {
    // A chunk that is needed before it has run then fails at once.
    head.splice(1, 0, "module.exports = null;");
    text.append(`\n;module.exports = ${fields};`);
  }
  text.prepend(head.join(""));
  return { text, define };
}

function exportsOf(exported, liveNames) {
  const names = [...exported.keys()].sort();
  const fields = names.filter((name) => !liveNames.has(name)).map((name) => `${quote(name)}: ${exported.get(name)}`);
  const live = names.filter((name) => liveNames.has(name));
  const getters = live.map((name) => `get ${name}() { return ${exported.get(name)}; }`);
  if (live.length > 0) fields.push(`$live: ${objectWith(getters)}`);
  return `{ ${fields} }`;
}

/** Puts the expressions of `define` in place of its names, and drops the white space. */
export function print(code, define) {
  // One character outside Latin-1 makes the engine keep a whole file at two bytes a character.
  const options = { define, minifyWhitespace: true, lineLimit: LINE_LIMIT, charset: "ascii", sourcemap: "external" };
  const { code: printed, map } = transformSync(code, { ...options, legalComments: "none" });
  return { code: printed, map };
}
