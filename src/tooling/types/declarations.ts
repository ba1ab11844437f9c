import type { DataRules, Needs } from "../needs/needs.ts";
import { needsOf } from "../needs/needs.ts";
import type { Document, Project } from "../project.ts";
import { type DataType, type Field, type NamedType, Typer } from "./data-type.ts";

export const HEADER = "// Written by `jingu types`. Edit the templates, not this file.";
const BUILTINS: Readonly<Record<NamedType, string>> = {
  string: "string",
  number: "number",
  list: "readonly unknown[]",
  date: "Date",
};

const quote = JSON.stringify;

function braced(lines: readonly string[]): string {
  return `{\n${lines.map((line) => `  ${line.replaceAll("\n", "\n  ")}\n`).join("")}}`;
}

/** Writes the file that fills the interfaces `Templates` and `TemplateBlocks`. */
export class Declarations {
  readonly #globals: readonly string[];
  readonly #names = new Map<Document, string>();
  readonly #typer = new Typer((document) => this.#names.get(document) ?? document.path);
  readonly #templates: string[] = [];
  readonly #blocks: string[] = [];
  readonly #imports: string[] = [];
  readonly #rules: DataRules;

  /** `names` are what comments call the templates. */
  constructor(
    rules: DataRules,
    names: Iterable<readonly [name: string, document: Document]>,
    globals: readonly string[] = [],
  ) {
    this.#rules = rules;
    for (const [name, document] of names) this.#names.set(document, name);
    this.#globals = globals;
  }

  /** Declares a template, and gives what it needs. */
  add(name: string, project: Project, document: Document): Needs {
    const globals = this.#globals;
    const needs = needsOf(project, this.#rules, document, { globals });
    const blocks = [...needs.blocks]
      .sort()
      .map(
        (block) => `${quote(block)}: ${this.#variables(needsOf(project, this.#rules, document, { globals, block }))};`,
      );
    if (needs.hasUnknownAncestor) blocks.push("[name: string]: object;");
    this.#templates.push(`${quote(name)}: ${this.#variables(needs)};`);
    this.#blocks.push(`${quote(name)}: ${blocks.length > 0 ? braced(blocks) : "Record<never, never>"};`);
    return needs;
  }

  /** Declares a template of which only the name is known. */
  addUntyped(name: string): void {
    this.#templates.push(`${quote(name)}: object;`);
  }

  /** Types the relative imports that end in `ending`, which Vite resolves to the template. */
  addImport(ending: string, name: string): void {
    // A pattern with a prefix wins over those of jingu/vite/client, in any order of the files.
    const body = `const template: import("jingu/runtime").NamedTemplate<${quote(name)}>; export default template;`;
    this.#imports.push(`declare module ${quote(`.*/${ending}`)} { ${body} }`);
  }

  /** The file is no module, since a module cannot declare the patterns. So the interfaces are filled from within one. */
  toString(): string {
    const interfaces = [
      `interface Templates ${braced(this.#templates)}`,
      `interface TemplateBlocks ${braced(this.#blocks)}`,
    ];
    const module = braced(['import "jingu";', `module "jingu" ${braced(interfaces)}`]);
    return `${[HEADER, `declare module "jingu:templates" ${module}`, ...this.#imports].join("\n")}\n`;
  }

  #variables(needs: Needs): string {
    const fields = this.#typer.variablesOf(needs);
    return fields.length > 0 ? this.#record(fields) : "object";
  }

  #record(fields: readonly Field[]): string {
    return braced(
      fields.flatMap(({ name, type, isRequired, readAt }) => [
        ...(readAt === undefined ? [] : [`/** Read at ${quote(readAt).slice(1, -1).replaceAll("*/", "*\\/")} */`]),
        `${/^[a-z_$][\w$]*$/i.test(name) ? name : quote(name)}${isRequired ? "" : "?"}: ${this.#type(type)};`,
      ]),
    );
  }

  #type(type: DataType | undefined): string {
    if (!type) return "unknown";
    const { fields, collection, isFunction, isNullable, alternatives } = type;
    const parts = fields.length > 0 ? [this.#record(fields)] : [];
    if (collection?.kind === "loop") parts.unshift(`Iterable<${this.#type(collection.content)}>`);
    if (collection?.kind === "dict") parts.unshift(`ReadonlyMap<unknown, ${this.#type(collection.content)}>`);
    if (isFunction) parts.unshift("((...args: never[]) => unknown)");
    const choices = [parts.join(" & "), ...alternatives.map((builtin) => BUILTINS[builtin])];
    const text = [...choices, ...(isNullable ? ["null"] : [])].join(" | ");
    return this.#rules.callsFunctions ? `import("jingu").Lazy<${text}>` : text;
  }
}
