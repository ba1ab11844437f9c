import { isKnown, unknownUse } from "../engine/symbols.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { Builtin } from "../values/callable.ts";
import { type Builtins, checkBuiltins } from "./checks/builtins.ts";
import { checkCacheKeys } from "./checks/cache-keys.ts";
import { checkInheritance } from "./checks/inheritance.ts";
import { checkJavaScript } from "./checks/javascript.ts";
import { checkNames } from "./checks/names.ts";
import { checkReferences } from "./checks/references.ts";
import { isJinja, type JinjaDocument, type JinjaProject, type JinjaTemplate } from "./languages.ts";
import { parentsOf } from "./lineage.ts";
import { failureOf, type Problem, Problems } from "./problems.ts";
import type { Document, Project } from "./project.ts";

export interface CheckOptions {
  /** The names of those that the application adds. */
  readonly filters?: readonly string[] | undefined;
  readonly tests?: readonly string[] | undefined;
}

/** Finds the problems of templates without rendering them. */
export class Checker {
  readonly project: Project;
  readonly #builtins: Builtins;
  /** The templates that another extends. */
  readonly #layouts = new Set<Document | undefined>();

  constructor(project: Project, options: CheckOptions = {}) {
    const { filters, tests } = project.environment.runtime;
    this.project = project;
    this.#builtins = { filters: withNames(filters, options.filters), tests: withNames(tests, options.tests) };
  }

  /** The problems of these templates, and of all that they lead to. */
  checkAll(documents: readonly Document[]): Problem[] {
    const all = new Set(documents);
    for (const document of documents) this.#noteParents(document);
    const lists: Problem[][] = [];
    for (const document of all) lists.push(this.check(document, (other) => all.add(other)));
    return lists.flat();
  }

  /** `onReached` hears of each template that this one mentions. */
  check(document: Document, onReached: (other: Document) => void = () => {}): Problem[] {
    const { recovered, template } = document;
    if (!recovered) return [failureOf(document)];
    const problems = new Problems(document);
    const { report } = problems;
    for (const found of recovered.diagnostics) report("syntax", found.message, found, found.code);
    if (!template) return problems.list();

    for (const found of template.symbols.diagnostics) report("syntax", found.message, found, found.code);
    for (const other of checkReferences(this.project, document, template.symbols, report)) onReached(other);
    this.#noteParents(document);
    if (isJinja(this.project)) this.#checkJinja(this.project, document as JinjaDocument, problems);
    else {
      for (const use of template.symbols.builtins.filter((use) => !isKnown(use, this.#builtins))) {
        report(`unknown-${use.kind}`, unknownUse(use, this.#builtins).message, use.span);
      }
    }
    return problems.list();
  }

  #checkJinja(project: JinjaProject, document: JinjaDocument, problems: Problems): void {
    const template = document.template as JinjaTemplate;
    const { report } = problems;
    checkBuiltins(template.tree, this.#builtins, report);
    checkInheritance({ project, hasChildren: (layout) => this.hasChildren(layout) }, document, template, report);
    checkNames(project, document, template, problems);
    checkJavaScript(template.tree, report);
    if ((project.environment as Environment).extensions.has("cache")) checkCacheKeys(template.tree, report);
  }

  /** Where a layout is checked alone, as by an editor or a hook, its children are among the files around it. */
  hasChildren(document: Document): boolean {
    if (this.#layouts.has(document)) return true;
    for (const file of this.project.workspace.neighbours(document.file)) {
      this.#noteParents(this.project.open(file));
      if (this.#layouts.has(document)) return true;
    }
    return false;
  }

  #noteParents(document: Document): void {
    for (const parent of parentsOf(this.project, document)) this.#layouts.add(parent);
  }
}

function withNames(
  known: ReadonlyMap<string, Builtin>,
  names: readonly string[] = [],
): Map<string, Builtin | undefined> {
  return new Map<string, Builtin | undefined>([...known, ...names.map((name) => [name, undefined] as const)]);
}
