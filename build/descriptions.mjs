/**
 * An option or a built-in is described beside its code, but only the command and the editor show that. So it is taken
 * out of the modules and of Node's bundles, and an option's help becomes the comment of its property in the types.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { RolldownMagicString } from "rolldown";
import { parseSync, Visitor } from "rolldown/utils";

const DESCRIBING = new Set(["help", "usage", "type"]);

const propertyNamed = (object, name) => object.properties?.find(({ key }) => key?.name === name);

/** A description is an object with a literal `help`. */
const helpOf = (object) => propertyNamed(object, "help")?.value.value;

function describedIn(file, text) {
  const parts = [];
  const options = new Map();
  new Visitor({
    ObjectExpression(object) {
      if (helpOf(object)) parts.push(...object.properties.filter(({ key }) => DESCRIBING.has(key?.name)));
    },
    Property({ key, value }) {
      const help = value.arguments?.map(helpOf).find(Boolean);
      if (help) options.set(key.name, help);
    },
  }).visit(parseSync(file, text).program);
  return { parts: parts.sort((a, b) => b.start - a.start), options };
}

function withComments(types, helpFor) {
  return types.replace(
    /(?<!\*\/\n)^( +)(?:readonly )?(\w+): (?=(?:import\(.*?\)\.)?Option<)/gm,
    (line, margin, name) => (helpFor(name) ? `${margin}/** ${helpFor(name)}. */\n${line}` : line),
  );
}

export function moveDescriptions(files) {
  const optionsByFile = new Map();
  for (const file of files) {
    let text = readFileSync(file, "utf8");
    if (!text.includes("help:")) continue;
    const { parts, options } = describedIn(file, text);
    for (const { start, end } of parts) {
      // The lines keep their numbers, for the source maps of Node's bundles.
      text = text.slice(0, start) + text.slice(start, end).replace(/.+/g, "") + text.slice(end).replace(/^, ?/, "");
    }
    writeFileSync(file, text);
    if (options.size > 0) optionsByFile.set(file, options);
  }
  for (const [file, options] of optionsByFile) {
    const types = file.replace(/\.js$/, ".d.ts");
    writeFileSync(
      types,
      withComments(readFileSync(types, "utf8"), (name) => options.get(name)),
    );
  }
}

/** The bundles read each description from `table`, which only the command fills, from `file`. */
export const DESCRIPTIONS = { table: 'globalThis[Symbol.for("jingu.descriptions")]', file: "cli/descriptions.json" };

const literalOf = (node) =>
  node.elements?.every(({ type }) => type === "Literal")
    ? node.elements.map(literalOf)
    : node.type === "Literal" && node.value;

export function descriptionsApart() {
  const texts = [];
  return {
    name: "descriptions-apart",
    renderChunk(code) {
      const parts = code.includes("help:") ? describedIn("chunk.js", code).parts : [];
      if (parts.length === 0) return null;
      const text = new RolldownMagicString(code);
      for (const { value } of parts.filter((part) => literalOf(part.value))) {
        text.overwrite(value.start, value.end, `$descriptions[${texts.push(literalOf(value)) - 1}]`);
      }
      text.prepend(`const $descriptions = ${DESCRIPTIONS.table} ?? [];`);
      return { code: text.toString(), map: text.generateMap({ hires: "boundary" }).toString() };
    },
    generateBundle() {
      this.emitFile({ type: "asset", fileName: DESCRIPTIONS.file, source: JSON.stringify(texts) });
    },
  };
}
