import type { Dependency } from "../../core/engine/symbols.ts";
import type { Span } from "../../core/errors/source.ts";
import type { Document, Project } from "../project.ts";
import { union } from "../slots.ts";
import type { Meaning, Meanings, Names } from "./meanings.ts";
import { Shape } from "./shape.ts";
import { Tracker } from "./tracker.ts";

/** A tag whose template could not be followed. */
export interface Gap {
  readonly template: Document;
  /** The names that were looked for, unless they are known only at run time. */
  readonly missing: readonly string[] | undefined;
}

/** How a language reads data. */
export interface DataRules {
  follow(needs: Needs, document: Document): void;
  /** Whether the language itself gives a value such as `sample` this member. */
  hasMember(sample: unknown, name: string): boolean;
  /** Reading a function calls it. */
  readonly callsFunctions?: boolean;
  /** A dict's methods are read as its fields are, with no call to tell them apart. */
  readonly readsMethods?: boolean;
  /** The variables that views supply to this language alone. */
  readonly supplied?: readonly string[];
  /** A loop over `null` is empty, and no error. */
  readonly loopsOverNull?: boolean;
}

/** What a render of this template reads, through its parents, includes and macros. */
export function needsOf(project: Project, rules: DataRules, document: Document, options: NeedsOptions = {}): Needs {
  const needs = new Needs(project, rules, options);
  rules.follow(needs, document);
  return needs;
}

export interface NeedsOptions {
  /** The names that the application supplies to every template, besides the environment's globals. */
  readonly globals?: readonly string[] | undefined;
  /** Follows only this block, as `renderBlock` would. */
  readonly block?: string | undefined;
}

/** What a render of one template would read, as a language's walker finds it by following the render without data. */
export class Needs {
  readonly context = new Shape();
  /** Read by templates that are imported or included without context. */
  readonly globals = new Shape();
  readonly gaps = new Map<Span, Gap>();
  readonly templates = new Set<Document>();
  /** Those of the template and its ancestors. */
  readonly blocks = new Set<string>();
  /** Some ancestor could not be followed, and may have more blocks. */
  hasUnknownAncestor = false;
  readonly project: Project;
  readonly rules: DataRules;
  readonly options: NeedsOptions;
  readonly tracker = new Tracker();
  /** What is being followed, so that recursion ends. */
  readonly #open = new Set<object>();

  constructor(project: Project, rules: DataRules, options: NeedsOptions) {
    this.rules = rules;
    this.project = project;
    this.options = options;
  }

  within(subject: object, follow: () => void): void {
    if (this.#open.has(subject)) return;
    this.#open.add(subject);
    follow();
    this.#open.delete(subject);
  }

  /** What the template has set under this name, or else the variable in `source`. */
  lookUp(name: string, names: Names, source: Shape): Meanings {
    const slot = names.find(name);
    if (slot?.isSet) return slot.meanings;
    const isGlobal = this.project.environment.globals.has(name) || this.options.globals?.includes(name);
    const data = isGlobal ? [] : this.tracker.variable(source, name);
    return slot ? union([slot.meanings, this.tracker.doubtful(data)]) : data;
  }

  /**
   * Each template that a tag may reach, with `undefined` for one that is missing or cannot be told. `held` is what
   * the name stands for, if the tag gives the template by a variable.
   */
  targetsOf(dependency: Dependency, template: Document, held: Meanings = []): (Document | undefined)[] {
    const { project } = this;
    const targets =
      held.length > 0
        ? held.map(({ text }) => (text === undefined ? undefined : project.find(text, template)))
        : project.targetsOf(dependency, template);
    if (targets.includes(undefined)) {
      const [missing] = project.missingFor(dependency, template);
      if (!(missing && dependency.isOptional)) this.gaps.set(dependency.span, { template, missing });
    }
    return targets;
  }

  /** Follows each of the templates of which a render takes one. */
  followEach<T>(targets: readonly (Document | undefined)[], follow: (target: Document) => T | undefined): T[] {
    return this.tracker.maybeIf(targets.length > 1, () => targets.flatMap((each) => (each && follow(each)) ?? []));
  }

  /** A macro with these parameters. `run` follows its body, with the arguments by name. */
  macro(node: object, params: readonly string[], run: (args: ReadonlyMap<string, Meanings>) => void): Meaning {
    const seen = new Set<string>();
    return {
      call: (positional, keywords) => {
        const args = new Map(keywords);
        for (const [index, name] of params.entries()) if (positional[index]) args.set(name, positional[index]);
        const key = this.tracker.keyOf(args);
        if (seen.has(key)) return;
        this.within(node, () => {
          seen.add(key);
          run(args);
        });
      },
    };
  }
}
