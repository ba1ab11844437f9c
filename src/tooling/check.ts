import type { Bound } from "../engine/language.ts";
import { isKnown, unknownUse } from "../engine/symbols.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { Builtin } from "../values/builtin.ts";
import { type Builtins, checkBuiltins } from "./checks/builtins.ts";
import { checkCacheKeys } from "./checks/cache-keys.ts";
import { type Declared, undeclared } from "./checks/declared.ts";
import { checkDjango } from "./checks/django.ts";
import { checkInheritance } from "./checks/inheritance.ts";
import { checkJavaScript } from "./checks/javascript.ts";
import { checkNames } from "./checks/names.ts";
import { checkNunjucks } from "./checks/nunjucks.ts";
import { checkReferences } from "./checks/references.ts";
import {
  type DjangoDocument,
  type DjangoTemplate,
  isDjango,
  isJinja,
  isNunjucks,
  type JinjaDocument,
  type JinjaProject,
  type JinjaTemplate,
  type NunjucksDocument,
  type NunjucksTemplate,
} from "./languages.ts";
import { parentsOf } from "./lineage.ts";
import { failureOf, type Problem, Problems, type Report } from "./problems.ts";
import type { Document, Project } from "./project.ts";

export type CheckOptions = Declared;

/** Finds the problems of templates without rendering them. */
export class Checker {
  readonly project: Project;
  readonly #builtins: Builtins;
  readonly #declared: Declared;
  /** The templates that another extends. */
  readonly #layouts = new Set<Document | undefined>();

  constructor(project: Project, options: CheckOptions = {}) {
    const { filters, tests } = project.environment.runtime;
    this.project = project;
    this.#declared = options;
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
  check(document: Document, onReached?: (other: Document) => void): Problem[] {
    return document.recovered ? this.examine(document, onReached).list() : [failureOf(document)];
  }

  /** For a template that could be read. Past a syntax error, only the names of filters, tests and templates are checked. */
  examine(document: Document, onReached: (other: Document) => void = () => {}): Problems {
    const template = document.recovered as Bound;
    const problems = new Problems(document);
    const { report } = problems;
    const errors = undeclared(template.diagnostics, document.text, this.#declared);
    for (const found of [...errors, ...(errors.length > 0 ? [] : template.symbols.diagnostics)]) {
      report("syntax", found.message, found, found.code);
    }
    this.#checkBuiltins(template, errors.length > 0 ? onlyUnknownNames(report) : report);
    for (const other of checkReferences(this.project, document, template.symbols, report)) onReached(other);
    this.#noteParents(document);
    if (errors.length > 0) return problems;

    const { project } = this;
    if (isJinja(project)) this.#checkJinja(project, document as JinjaDocument, template as JinjaTemplate, problems);
    if (isDjango(project)) checkDjango(project, document as DjangoDocument, template as DjangoTemplate, report);
    if (isNunjucks(project)) checkNunjucks(project, document as NunjucksDocument, template as NunjucksTemplate, report);
    return problems;
  }

  #checkBuiltins(template: Bound, report: Report): void {
    const { language } = this.project;
    if (language === "jinja") checkBuiltins((template as JinjaTemplate).tree, this.#builtins, report);
    // Django's parser alone knows which libraries are loaded, and has reported the filters that are not.
    else if (language !== "django") {
      for (const use of template.symbols.builtins.filter((use) => !isKnown(use, this.#builtins))) {
        report(`unknown-${use.kind}`, unknownUse(use, this.#builtins).message, use.span);
      }
    }
  }

  #checkJinja(project: JinjaProject, document: JinjaDocument, template: JinjaTemplate, problems: Problems): void {
    const { report } = problems;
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

/** A half-typed call may lack its name or its arguments, and the syntax error has said so. */
function onlyUnknownNames(report: Report): Report {
  return (rule, message, span) => {
    if (rule !== "arguments" && span.end > span.start) report(rule, message, span);
  };
}

function withNames(
  known: ReadonlyMap<string, Builtin>,
  names: readonly string[] = [],
): Map<string, Builtin | undefined> {
  return new Map<string, Builtin | undefined>([...known, ...names.map((name) => [name, undefined] as const)]);
}
