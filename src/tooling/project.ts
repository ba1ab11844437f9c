import type { Bound } from "../engine/language.ts";
import type { Dependency } from "../engine/symbols.ts";
import { syntaxError } from "../errors/trace.ts";
import type { JinjaSymbols } from "../languages/jinja/bind/bind.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { Root } from "../languages/jinja/syntax/tree.ts";
import type { Workspace, WorkspaceFile } from "./workspace.ts";

export type BoundTemplate = Bound<Root, JinjaSymbols>;

/** A template that has been asked for, whether or not it could be read and parsed. */
export interface Document {
  readonly file: WorkspaceFile;
  readonly path: string;
  /** What the spans refer to. */
  readonly text: string;
  /** What the parser made of it, errors and all. Absent if it could not be read. */
  readonly recovered?: BoundTemplate;
  /** The same, if it has no syntax error. */
  readonly template?: BoundTemplate;
  /** Why there is no `template`. */
  readonly error?: unknown;
}

/** The templates of a workspace, each parsed and bound once. */
export class Project {
  readonly environment: Environment;
  readonly workspace: Workspace;
  readonly #documents = new Map<string, Document>();

  constructor(environment: Environment, workspace: Workspace) {
    this.environment = environment;
    this.workspace = workspace;
  }

  open(file: WorkspaceFile): Document {
    const document = this.#documents.get(file.id) ?? this.#load(file);
    this.#documents.set(file.id, document);
    return document;
  }

  /** To be called when a file has changed. */
  forget(file: WorkspaceFile): void {
    this.#documents.delete(file.id);
  }

  /** The template that `from` means by this name. */
  find(name: string, from: Document): Document | undefined {
    const file = this.workspace.resolve(name, from.file);
    return file && this.open(file);
  }

  /** Each template that a tag may reach, with `undefined` for one that is missing or cannot be told. */
  targetsOf({ choices }: Dependency, from: Document): (Document | undefined)[] {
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

  #load(file: WorkspaceFile): Document {
    const { path } = file;
    try {
      const recovered = this.environment.frontEnd.inspect({
        text: this.workspace.read(file),
        name: path,
        filename: path,
      });
      const { source, diagnostics } = recovered;
      const [first] = diagnostics;
      const outcome = first ? { error: syntaxError(first.message, source, first) } : { template: recovered };
      return { file, path, text: source.text, recovered, ...outcome };
    } catch (error) {
      return { file, path, text: "", error };
    }
  }
}
