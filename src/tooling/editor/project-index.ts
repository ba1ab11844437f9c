import type { Entry } from "../../core/engine/declaration.ts";
import type { Dependency } from "../../core/engine/symbols.ts";
import type { Document, Project } from "../project.ts";
import type { DeclaredTypes } from "../typescript/declared-types.ts";
import { declaredIn } from "../typescript/entries.ts";
import type { TypeScriptRules } from "../typescript/translate.ts";
import type { EditorWorkspace, WorkspaceFile } from "../workspace.ts";
import type { Adapter } from "./adapter.ts";
import { Analysis } from "./analysis.ts";

/** One template's mention of another. */
export interface Link {
  readonly from: Analysis;
  readonly dependency: Dependency;
}

/** Whether the tag may reach a template whose name is known only at run time. */
export function isComputed({ choices }: Dependency): boolean {
  return choices.some((names) => names.includes(undefined));
}

/** The analyses of a project's templates, and which reaches which. An edit costs only the work for its own file. */
export class ProjectIndex {
  readonly project: Project;
  readonly workspace: EditorWorkspace;
  readonly adapter: Adapter;
  readonly #types: TypeScriptRules | undefined;
  readonly #analyses = new WeakMap<Document, Analysis>();
  /** Each template whose links are known, by id. */
  readonly #linked = new Map<string, { readonly analysis?: Analysis; readonly targets: readonly string[] }>();
  /** By the id of the target, and then by that of the source. */
  readonly #links = new Map<string, Map<string, Link[]>>();
  /** The files whose links are still to be found. Absent until the workspace has been listed. */
  #pending: Map<string, WorkspaceFile> | undefined;
  /** By id, those whose names and fields may not have been read yet. */
  readonly #unread = new Map<string, Analysis>();

  constructor(project: Project, workspace: EditorWorkspace, adapter: Adapter, types?: TypeScriptRules) {
    this.#types = types;
    this.project = project;
    this.workspace = workspace;
    this.adapter = adapter;
  }

  /** Nothing for a file that is missing or cannot be read. */
  analyse(document: Document | undefined): Analysis | undefined {
    if (!document?.recovered) return undefined;
    const analysis = this.#analyses.get(document) ?? new Analysis(document, document.recovered, this.adapter);
    this.#analyses.set(document, analysis);
    return analysis;
  }

  declaredIn({ document }: Analysis): DeclaredTypes | undefined {
    return declaredIn(this.project, this.#types, document);
  }

  /** The entry of the template's `{#def #}` for a variable that the application gives. */
  entryOf(analysis: Analysis, name: string): Entry | undefined {
    return this.declaredIn(analysis)?.variables?.find((entry) => entry.name.text === name);
  }

  find(name: string, from: Analysis): Analysis | undefined {
    return this.analyse(this.project.find(name, from.document));
  }

  targetsOf(dependency: Dependency | undefined, from: Analysis): Analysis[] {
    const targets = dependency ? this.project.targetsOf(dependency, from.document) : [];
    return targets.flatMap((target) => this.analyse(target) ?? []);
  }

  /** The nearest first. */
  ancestorsOf(analysis: Analysis): Analysis[] {
    return reachable(analysis, (member) =>
      member.symbols.dependencies.flatMap((tag) => (tag.kind === "extends" ? this.targetsOf(tag, member) : [])),
    );
  }

  descendantsOf(analysis: Analysis): Analysis[] {
    return reachable(analysis, (member) =>
      this.linksTo(member.document).flatMap(({ from, dependency }) => (dependency.kind === "extends" ? from : [])),
    );
  }

  linksTo({ file }: Document): Link[] {
    while (this.#linkOne());
    return [...(this.#links.get(file.id)?.values() ?? [])].flat();
  }

  /** Those that may lead to any template. */
  computedLinks(): Link[] {
    return this.#allLinks().filter(({ dependency }) => isComputed(dependency));
  }

  /** Those that may lead to a template which cannot be read here, such as one of a library. */
  blindLinks(): Link[] {
    const isBlind = ({ from, dependency }: Link): boolean =>
      isComputed(dependency) || this.project.targetsOf(dependency, from.document).some((target) => !target?.recovered);
    return this.#allLinks().filter(isBlind);
  }

  #allLinks(): Link[] {
    return this.all().flatMap((from) => from.symbols.dependencies.map((dependency) => ({ from, dependency })));
  }

  /** The templates that have an ancestor which is known only at run time, and so may belong to any family. */
  orphans(): Analysis[] {
    const children = this.computedLinks().flatMap(({ from, dependency }) =>
      dependency.kind === "extends" ? from : [],
    );
    return [...new Set(children.flatMap((child) => [child, ...this.descendantsOf(child)]))];
  }

  /** The workspace's templates, and all that they reach. */
  all(): Analysis[] {
    while (this.#linkOne());
    return [...this.#linked.values()].flatMap(({ analysis }) => analysis ?? []);
  }

  /** Does one file's share of the work that queries over the whole project need. False if there was none left. */
  prepare(): boolean {
    if (this.#linkOne()) return true;
    const [next] = this.#unread.values();
    return next?.fields !== undefined && this.#unread.delete(next.document.file.id);
  }

  #listing(): Map<string, WorkspaceFile> {
    this.#pending ??= new Map(Array.from(this.workspace.files(), (file) => [file.id, file]));
    return this.#pending;
  }

  #linkOne(): boolean {
    const pending = this.#listing();
    const [file] = pending.values();
    if (!file) return false;
    const from = this.analyse(this.project.open(file));
    if (from) {
      this.#link(from, pending);
      this.#unread.set(file.id, from);
    } else this.#linked.set(file.id, { targets: [] });
    pending.delete(file.id);
    return true;
  }

  changed(file: WorkspaceFile): void {
    this.project.forget(file);
    for (const target of this.#linked.get(file.id)?.targets ?? []) this.#links.get(target)?.delete(file.id);
    if (this.#linked.delete(file.id)) this.#pending?.set(file.id, file);
  }

  /** A file that the editor asks about belongs to the project, even if the workspace does not list it. */
  open(file: WorkspaceFile): Document {
    if (!this.#linked.has(file.id)) this.#listing().set(file.id, file);
    return this.project.open(file);
  }

  /** Any name may now mean another file. */
  filesChanged(): void {
    this.#linked.clear();
    this.#links.clear();
    this.#unread.clear();
    this.#pending = undefined;
  }

  #link(from: Analysis, pending: Map<string, WorkspaceFile>): void {
    const { id } = from.document.file;
    const targets: string[] = [];
    for (const dependency of from.symbols.dependencies) {
      for (const name of dependency.choices.flat()) {
        const file = name === undefined ? undefined : this.workspace.resolve(name, from.document.file);
        if (!file) continue;
        const sources = this.#links.get(file.id) ?? new Map<string, Link[]>();
        const links = sources.get(id) ?? [];
        links.push({ from, dependency });
        this.#links.set(file.id, sources.set(id, links));
        targets.push(file.id);
        if (!this.#linked.has(file.id) && !pending.has(file.id)) pending.set(file.id, file);
      }
    }
    this.#linked.set(id, { analysis: from, targets });
  }
}

/** In the order of their distance, and without the start. */
function reachable(start: Analysis, next: (from: Analysis) => readonly Analysis[]): Analysis[] {
  const found = new Set([start]);
  for (const member of found) for (const other of next(member)) found.add(other);
  return [...found].slice(1);
}
