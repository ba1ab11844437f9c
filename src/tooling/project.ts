import type { BaseEnvironment } from "../core/engine/base-environment.ts";
import type { Bound } from "../core/engine/language.ts";
import type { Dependency } from "../core/engine/symbols.ts";
import type { Source } from "../core/errors/source.ts";
import { syntaxError } from "../core/errors/trace.ts";
import type { Declared } from "./declared.ts";
import { undeclared } from "./declared.ts";
import type { Workspace, WorkspaceFile } from "./workspace.ts";

/** An environment of any language, whose templates come out as `Template`. */
export type EnvironmentOf<Template> = BaseEnvironment & { readonly frontEnd: { inspect(source: Source): Template } };

/** A template that has been asked for, whether or not it could be read and parsed. */
export interface Document<Template extends Bound = Bound> {
  readonly file: WorkspaceFile;
  readonly path: string;
  /** What the spans refer to. */
  readonly text: string;
  /** What the parser made of it, errors and all. Absent if it could not be read. */
  readonly recovered?: Template;
  /** The same, if it has no syntax error. */
  readonly template?: Template;
  /** Why there is no `template`. */
  readonly error?: unknown;
}

/** The templates of a workspace, each parsed and bound once. */
export class Project<Template extends Bound = Bound> {
  readonly environment: EnvironmentOf<Template>;
  readonly workspace: Workspace;
  readonly declared: Declared;
  readonly #documents = new Map<string, Document<Template>>();

  constructor(environment: EnvironmentOf<Template>, workspace: Workspace, declared: Declared = {}) {
    this.declared = declared;
    this.environment = environment;
    this.workspace = workspace;
  }

  /** The name of the language. */
  get language(): string {
    return this.environment.frontEnd.language.id;
  }

  open(file: WorkspaceFile): Document<Template> {
    const document = this.#documents.get(file.id) ?? this.#load(file);
    this.#documents.set(file.id, document);
    return document;
  }

  /** Opens the file anew, as another environment reads it: one with other delimiters. */
  reopen(file: WorkspaceFile, environment: EnvironmentOf<Template>): Document<Template> {
    this.#documents.set(file.id, this.#load(file, environment));
    return this.open(file);
  }

  /** To be called when a file has changed. */
  forget(file: WorkspaceFile): void {
    this.#documents.delete(file.id);
  }

  /** The template that `from` means by this name. */
  find(name: string, from: Document): Document<Template> | undefined {
    const file = this.workspace.resolve(name, from.file);
    return file && this.open(file);
  }

  /** Each template that a tag may reach, with `undefined` for one that is missing or cannot be told. */
  targetsOf({ choices }: Dependency, from: Document): (Document<Template> | undefined)[] {
    return choices.flatMap((names) => {
      const found = names.map((name) => (name === undefined ? undefined : this.find(name, from)));
      const first = found.findIndex((template) => template !== undefined);
      return first > 0 && names.slice(0, first).includes(undefined) ? [undefined, found[first]] : [found[first]];
    });
  }

  /** Those of a tag's lists of names that are written out, and of which no template exists. */
  missingFor({ choices }: Dependency, from: Document): (readonly string[])[] {
    const lists = choices.filter((names): names is readonly string[] => !names.includes(undefined));
    return lists.filter((names) => names.length > 0 && !names.some((name) => this.find(name, from)));
  }

  #load(file: WorkspaceFile, environment = this.environment): Document<Template> {
    const { path } = file;
    try {
      const recovered = environment.frontEnd.inspect({
        text: this.workspace.read(file),
        name: path,
        filename: path,
      }) as Template;
      const { source, diagnostics } = recovered;
      const [first] = undeclared(diagnostics, source.text, this.declared);
      const outcome = first ? { error: syntaxError(first.message, source, first) } : { template: recovered };
      return { file, path, text: source.text, recovered, ...outcome };
    } catch (error) {
      return { file, path, text: "", error };
    }
  }
}
