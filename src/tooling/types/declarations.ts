import type { DataRules, Needs } from "../needs/needs.ts";
import { needsOf } from "../needs/needs.ts";
import type { Document, Project } from "../project.ts";
import type { DeclaredTypes } from "../typescript/declared-types.ts";
import { rewriteType } from "../typescript/type-text.ts";
import { Typer } from "./data-type.ts";
import { braced, propertyName, SharedTypes } from "./shared-types.ts";

export const HEADER = "// Written by `jingu types`. Edit the templates, not this file.";

const quote = JSON.stringify;

/** A template's own declaration, and how the file that is written reaches a module that the template imports. */
export interface OwnTypes {
  readonly declared: DeclaredTypes;
  moduleOf(path: string): string;
}

/** Writes the file that fills the interfaces `Templates` and `TemplateBlocks`. */
export class Declarations {
  readonly #globals: readonly string[];
  readonly #names = new Map<Document, string>();
  readonly #typer = new Typer((document) => this.#names.get(document) ?? document.path);
  /** These are written last, when it is known what they share. */
  readonly #templates: (() => string)[] = [];
  readonly #blocks: (() => string)[] = [];
  readonly #aliases: string[] = [];
  readonly #shared: SharedTypes;
  readonly #imports: string[] = [];
  readonly #rules: DataRules;

  /** `names` are what comments call the templates. */
  constructor(
    rules: DataRules,
    names: Iterable<readonly [name: string, document: Document]>,
    globals: readonly string[] = [],
  ) {
    this.#rules = rules;
    this.#shared = new SharedTypes(rules.callsFunctions ?? false);
    for (const [name, document] of names) this.#names.set(document, name);
    this.#globals = globals;
  }

  /** Declares a template, and gives what it needs. */
  add(name: string, project: Project, document: Document, own?: OwnTypes): Needs {
    const globals = this.#globals;
    const needs = needsOf(project, this.#rules, document, { globals });
    const declared = own?.declared.variables && this.#declared(own);
    const line = (key: string, write: () => string) => (): string => `${quote(key)}: ${write()};`;
    const blocks = [...needs.blocks].sort().map((block) => {
      const part = needsOf(project, this.#rules, document, { globals, block });
      return line(block, declared ? declared(part) : this.#inferred(part));
    });
    if (needs.hasUnknownAncestor) blocks.push(() => "[name: string]: object;");
    this.#templates.push(line(name, declared ? declared() : this.#inferred(needs)));
    this.#blocks.push(
      line(name, () => (blocks.length > 0 ? braced(blocks.map((write) => write())) : "Record<never, never>")),
    );
    return needs;
  }

  /** Declares a template of which only the name is known. */
  addUntyped(name: string): void {
    this.#templates.push(() => `${quote(name)}: object;`);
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
      `interface Templates ${braced(this.#templates.map((write) => write()))}`,
      `interface TemplateBlocks ${braced(this.#blocks.map((write) => write()))}`,
    ];
    const module = braced([
      'import "jingu";',
      `module "jingu" ${braced(interfaces)}`,
      ...this.#aliases,
      ...this.#shared.aliases,
    ]);
    return `${[HEADER, `declare module "jingu:templates" ${module}`, ...this.#imports].join("\n")}\n`;
  }

  #inferred(needs: Needs): () => string {
    const fields = this.#typer.variablesOf(needs);
    return fields.length > 0 ? this.#shared.add(fields) : () => "object";
  }

  /** Gives the type of the template, and that of a part of it, which needs only what it reads. */
  #declared({ declared, moduleOf }: OwnTypes): (part?: Needs) => () => string {
    const { variables = [], importedNames } = declared;
    const fields = variables.map(({ name, isOptional, type, default: fallback }) => {
      const written = rewriteType(type?.text ?? "unknown", importedNames, moduleOf)
        .map(({ text }) => text)
        .join("");
      const text = this.#rules.callsFunctions ? `import("jingu").Lazy<${written}>` : written;
      return `${propertyName(name.text)}${isOptional || fallback ? `?: (${text}) | undefined` : `: ${text}`};`;
    });
    const alias = `Declared${this.#aliases.length + 1}`;
    this.#aliases.push(`type ${alias} = import("jingu").Exact & ${braced(fields)};`);
    return (part) => {
      const unread = variables.filter(({ name }) => part && !part.context.fields.has(name.text));
      return () =>
        unread.length > 0 ? `Omit<${alias}, ${unread.map(({ name }) => quote(name.text)).join(" | ")}>` : alias;
    };
  }
}
