import type { Bound } from "../../core/engine/language.ts";
import type { KnownBuiltins } from "../../core/engine/symbols.ts";
import { isKnown, unknownUse } from "../../core/engine/symbols.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { undeclared } from "../declared.ts";
import { parentsOf } from "../lineage.ts";
import type { Document, Project } from "../project.ts";
import { failureOf, type Problem, Problems, type Report } from "./problems.ts";
import { checkReferences } from "./references.ts";
import { checkSupplied } from "./supplied.ts";

/** The environment's filters and tests, with `undefined` for one that is only known to exist. */
export interface KnownToChecks extends KnownBuiltins {
  readonly filters: ReadonlyMap<string, Builtin | undefined>;
  readonly tests: ReadonlyMap<string, Builtin | undefined>;
}

/** One template that has no syntax error. */
export interface Examination<Template extends Bound> {
  readonly project: Project<Template>;
  readonly document: Document<Template>;
  readonly template: Template;
  readonly problems: Problems;
  /** Whether another template extends this one. */
  hasChildren(layout: Document): boolean;
}

/** What a language checks, beyond its syntax and the templates that it mentions. */
export interface Checks<Template extends Bound = Bound> {
  /** In place of the usual check that each filter and test exists. It also gets a template with syntax errors. */
  builtins?(template: Template, known: KnownToChecks, report: Report): void;
  template?(examination: Examination<Template>): void;
}

/** Finds the problems of templates without rendering them. */
export class Checker {
  readonly project: Project;
  readonly #builtins: KnownToChecks;
  readonly #checks: Checks;
  /** The templates that another extends. */
  readonly #layouts = new Set<Document | undefined>();

  constructor(project: Project, checks: Checks = {}) {
    const { filters, tests } = project.environment.runtime;
    this.project = project;
    this.#checks = checks;
    const { declared } = project;
    this.#builtins = { filters: withNames(filters, declared.filters), tests: withNames(tests, declared.tests) };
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
    const errors = undeclared(template.diagnostics, document.text, this.project.declared);
    for (const found of [...errors, ...(errors.length > 0 ? [] : template.symbols.diagnostics)]) {
      report("syntax", found.message, found, found.code);
    }
    const { builtins = checkExistence } = this.#checks;
    builtins(template, this.#builtins, errors.length > 0 ? onlyUnknownNames(report) : report);
    for (const other of checkReferences(this.project, document, template.symbols, report)) onReached(other);
    if (errors.length === 0) checkSupplied(this.project, document, template.symbols, report);
    this.#noteParents(document);
    const hasChildren = (layout: Document): boolean => this.hasChildren(layout);
    if (errors.length === 0)
      this.#checks.template?.({ project: this.project, document, template, problems, hasChildren });
    return problems;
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

function checkExistence({ symbols }: Bound, known: KnownBuiltins, report: Report): void {
  for (const use of symbols.builtins.filter((use) => !isKnown(use, known))) {
    report(`unknown-${use.kind}`, unknownUse(use, known).message, use.span);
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
