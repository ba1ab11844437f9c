import { findFaults } from "../../languages/jinja/bind/faults.ts";
import type { Root } from "../../languages/jinja/syntax/tree.ts";
import { type Builtins, checkBuiltins } from "../../tooling/checks/builtins.ts";
import { checkInheritance, type Family } from "../../tooling/checks/inheritance.ts";
import { checkNames } from "../../tooling/checks/names.ts";
import { checkReferences } from "../../tooling/checks/references.ts";
import { parentsOf } from "../../tooling/lineage.ts";
import { describeProblem, failureOf, type Problem, Problems } from "../../tooling/problems.ts";
import { authoringEnvironment, type Parsed, Project } from "../../tooling/project.ts";
import type { Builtin } from "../../values/callable.ts";
import { counted, EXIT_FAULT, note, UsageError } from "../report.ts";
import { resolveSettings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { findTemplates, templatesIn } from "./files.ts";

interface Flags extends PathOptions {
  readonly format: "text" | "json";
  readonly filters?: readonly string[];
  readonly tests?: readonly string[];
  readonly strict?: boolean;
}

export async function runCheck(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveSettings(flags);
  const files = findTemplates(paths, flags);
  const project = new Project(await authoringEnvironment(settings), settings, files);
  const templates = files.map((file) => project.open(file));
  const unreadable = templates.find(({ error }, index) => error instanceof UsageError && !files[index]?.folder);
  if (unreadable) throw unreadable.error;

  const problems = new Check(project, templates, flags).run();
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (flags.format === "json") process.stdout.write(`${JSON.stringify(problems, null, 2)}\n`);
  else if (problems.length > 0) {
    const summary = `${counted(errors, "error")} and ${counted(problems.length - errors, "warning")}`;
    process.stdout.write(`${problems.map(describeProblem).join("")}${summary}\n`);
    if (problems.some(({ rule }) => rule.startsWith("unknown-"))) {
      note(
        "if the application adds filters or tests, name them with --filters and --tests, or load them with --plugin",
      );
    }
  }
  if ((flags.strict ? problems.length : errors) > 0) process.exitCode = EXIT_FAULT;
}

/** Checks some templates, and all that they lead to. */
class Check implements Family {
  readonly project: Project;
  readonly #templates: Set<Parsed>;
  readonly #flags: Flags;
  readonly #builtins: Builtins;
  /** The templates that another extends. */
  readonly #layouts: Set<Parsed | undefined>;
  readonly #searched = new Set<string>();

  constructor(project: Project, templates: readonly Parsed[], flags: Flags) {
    const { filters, tests } = project.environment;
    this.project = project;
    this.#templates = new Set(templates);
    this.#flags = flags;
    this.#builtins = { filters: withNames(filters, flags.filters), tests: withNames(tests, flags.tests) };
    this.#layouts = new Set(templates.flatMap((template) => parentsOf(project, template)));
  }

  run(): Problem[] {
    const lists: Problem[][] = [];
    for (const template of this.#templates)
      lists.push(template.tree ? this.#check(template, template.tree) : [failureOf(template)]);
    return lists.flat();
  }

  /** Where a layout is checked alone, as by an editor or a hook, its children are among the files around it. */
  hasChildren(template: Parsed): boolean {
    for (const folder of template.roots.folders) {
      if (this.#layouts.has(template)) break;
      if (this.#searched.has(folder)) continue;
      this.#searched.add(folder);
      for (const file of templatesIn(folder, this.#flags)) {
        for (const parent of parentsOf(this.project, this.project.open(file))) this.#layouts.add(parent);
      }
    }
    return this.#layouts.has(template);
  }

  #check(template: Parsed, tree: Root): Problem[] {
    const problems = new Problems(template);
    const { report } = problems;
    checkBuiltins(tree, this.#builtins, report);
    for (const { reason, span } of findFaults(tree, this.#builtins)) report("syntax", reason, span);
    for (const other of checkReferences(this.project, template, tree, report)) this.#templates.add(other);
    for (const parent of parentsOf(this.project, template)) this.#layouts.add(parent);
    checkInheritance(this, template, tree, report);
    checkNames(this.project, template, tree, problems);
    return problems.list();
  }
}

function withNames(
  known: ReadonlyMap<string, Builtin>,
  names: readonly string[] = [],
): Map<string, Builtin | undefined> {
  return new Map<string, Builtin | undefined>([...known, ...names.map((name) => [name, undefined] as const)]);
}
