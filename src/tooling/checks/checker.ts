import type { Bound } from "../../core/engine/language.ts";
import type { KnownBuiltins } from "../../core/engine/symbols.ts";
import { isKnown, unknownUse } from "../../core/engine/symbols.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { undeclared } from "../declared.ts";
import { valueFor } from "../editor/grouping.ts";
import { parentsOf } from "../lineage.ts";
import { checkAttributes, checkElements } from "../markup/checks.ts";
import { isHtml } from "../markup/is-html.ts";
import { Page } from "../markup/page.ts";
import { type Part, partsOf } from "../parts.ts";
import type { Document, Project } from "../project.ts";
import type { TagSyntax } from "../tag-syntax.ts";
import { checkDeclaration, declaredIn } from "../typescript/entries.ts";
import type { TypeScriptRules } from "../typescript/translate.ts";
import { applyIgnoreComments } from "./ignore.ts";
import { failureOf, type Problem, Problems, type Report } from "./problems.ts";
import { checkReferences, mentionedBy } from "./references.ts";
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
  /** For a template that is HTML. */
  html?(examination: Examination<Template>): void;
}

/** The parts of a language's tooling that the checks use. */
export interface CheckedLanguage {
  readonly checks?: Checks;
  readonly tags?: TagSyntax;
  readonly typeScript?: TypeScriptRules;
}

/** Finds the problems of templates without rendering them. */
export class Checker {
  readonly project: Project;
  readonly #builtins: KnownToChecks;
  readonly #checks: Checks;
  readonly #types: TypeScriptRules | undefined;
  readonly #tags: TagSyntax | undefined;
  /** The templates that another extends. */
  readonly #layouts = new Set<Document | undefined>();
  /** By template, those that mention it. */
  readonly #users = new Map<Document, Set<Document>>();

  constructor(project: Project, { checks = {}, tags, typeScript }: CheckedLanguage) {
    this.#types = typeScript;
    const { filters, tests } = project.environment.runtime;
    this.project = project;
    this.#checks = checks;
    this.#tags = tags;
    const { declared } = project;
    this.#builtins = { filters: withNames(filters, declared.filters), tests: withNames(tests, declared.tests) };
  }

  /** The problems of these templates, and of all that they lead to. */
  checkAll(documents: readonly Document[]): Problem[] {
    const all = new Set(documents);
    for (const document of documents) this.#noteLinks(document);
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
    const declaration = declaredIn(this.project, this.#types, document);
    if (declaration) checkDeclaration(this.project, document, declaration, report);
    const { builtins = checkExistence } = this.#checks;
    builtins(template, this.#builtins, errors.length > 0 ? onlyUnknownNames(report) : report);
    for (const other of checkReferences(this.project, document, template.symbols, report)) onReached(other);
    if (errors.length === 0) checkSupplied(this.project, document, template.symbols, report);
    this.#noteLinks(document);
    const hasChildren = (layout: Document): boolean => this.hasChildren(layout);
    const examination = { project: this.project, document, template, problems, hasChildren };
    if (errors.length === 0) this.#checks.template?.(examination);
    const parts = this.#partsOf(document);
    if (errors.length === 0 && isHtml(document.path, document.text, parts)) {
      const page = new Page(document.text, parts);
      const relatives = (): Page[] =>
        this.#relativesOf(document).map((other) => new Page(other.text, this.#partsOf(other)));
      checkElements(page, relatives, problems);
      checkAttributes(page, problems);
      this.#checks.html?.(examination);
    }
    applyIgnoreComments(document.text, parts, problems);
    return problems;
  }

  #partsOf({ text }: Document): Part[] {
    return this.#tags ? partsOf(text, this.#tags, this.project.environment.options) : [];
  }

  /** The templates that it mentions, those that mention it, and what else these mention. */
  #relativesOf(document: Document): Document[] {
    const users = this.usersOf(document);
    const all = new Set([...users, ...[document, ...users].flatMap((each) => mentionedBy(this.project, each))]);
    return [...all].filter((other) => other !== document && other.template);
  }

  /** The templates that mention this one. */
  usersOf(document: Document): Document[] {
    for (const file of this.project.workspace.neighbours(document.file)) this.#noteLinks(this.project.open(file));
    return [...(this.#users.get(document) ?? [])];
  }

  /** Where a layout is checked alone, as by an editor or a hook, its children are among the files around it. */
  hasChildren(document: Document): boolean {
    if (this.#layouts.has(document)) return true;
    for (const file of this.project.workspace.neighbours(document.file)) {
      this.#noteLinks(this.project.open(file));
      if (this.#layouts.has(document)) return true;
    }
    return false;
  }

  #noteLinks(document: Document): void {
    for (const parent of parentsOf(this.project, document)) this.#layouts.add(parent);
    for (const other of mentionedBy(this.project, document))
      valueFor(this.#users, other, () => new Set()).add(document);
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
