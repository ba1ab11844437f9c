import { grouped } from "../cli/report.ts";
import { TemplateLimitError } from "../errors/errors.ts";
import type * as Tree from "../languages/jinja/syntax/tree.ts";
import { DataFlow } from "./data-flow.ts";
import { type Meaning, type Meanings, Reads } from "./data-paths.ts";
import { type Linking, Scope, union } from "./flow.ts";
import { declarationsOf } from "./lineage.ts";
import type { Parsed, Project } from "./project.ts";

/** Rehearses a render without data, and notes what it would read. */

const MAX_STEPS = 2_000_000;

/** A tag whose template could not be followed. */
export interface Gap {
  readonly template: Parsed;
  /** The names that were looked for, unless they are known only at run time. */
  readonly missing: readonly string[] | undefined;
}

export class Needs {
  readonly context = new Reads();
  /** Read by templates that are imported or included without context. */
  readonly globals = new Reads();
  readonly gaps = new Map<Tree.Expression, Gap>();
  readonly templates = new Set<Parsed>();
  readonly project: Project;
  /** What is being followed, so that recursion ends. */
  readonly #open = new Set<object>();
  readonly #numbers = new Map<Meaning, number>();
  #steps = 0;

  constructor(project: Project, template: Parsed) {
    this.project = project;
    const top = render(this, template, this.context, undefined);
    // A library of macros needs what they need, though it calls none of them.
    for (const [name, macro] of template.tree ? declarationsOf(template.tree).exports : []) {
      if (macro) for (const meaning of top.get(name).meanings) meaning.call?.([], new Map());
    }
  }

  within(subject: object, follow: () => void): void {
    if (this.#open.has(subject)) return;
    this.#open.add(subject);
    follow();
    this.#open.delete(subject);
  }

  /** Equal for meanings that are the same. */
  identify(meaning: Meaning): string | number {
    if (meaning.text !== undefined) return meaning.text;
    if (!this.#numbers.has(meaning)) this.#numbers.set(meaning, this.#numbers.size);
    return this.#numbers.get(meaning) as number;
  }

  /** Templates that each include the next twice take twice as long with each. */
  step(): void {
    if (++this.#steps > MAX_STEPS) throw new TemplateLimitError(`gave up after following ${grouped(MAX_STEPS)} tags`);
  }
}

/** One template with its ancestors, which share their top-level names. */
interface Rendering {
  readonly needs: Needs;
  readonly reads: Reads;
  readonly top: Scope<Meaning>;
  /** The child first. */
  readonly lineage: Rehearsal[];
}

function render(needs: Needs, template: Parsed, reads: Reads, outer: Scope<Meaning> | undefined): Scope<Meaning> {
  const top = new Scope(outer);
  needs.within(template, () => new Rehearsal({ needs, reads, top, lineage: [] }, template).start());
  return top;
}

class Rehearsal extends DataFlow {
  readonly #rendering: Rendering;
  readonly #template: Parsed;
  readonly #blocks: ReadonlyMap<string, Tree.Block>;
  readonly #running = new Set<Tree.Block>();
  readonly #parents: (Parsed | undefined)[] = [];

  constructor(rendering: Rendering, template: Parsed) {
    super();
    this.#rendering = rendering;
    this.#template = template;
    this.#blocks = template.tree ? declarationsOf(template.tree).blocks : new Map();
  }

  start(): void {
    const { needs, top, lineage } = this.#rendering;
    needs.templates.add(this.#template);
    if (lineage.some((member) => member.#template === this.#template)) return;
    lineage.push(this);
    top.set("self", [{ member: (name) => this.#block(name, 0, top) }]);
    this.run(effectiveBody(this.#template.tree?.body ?? []), top);
    for (const parent of this.#parents) {
      if (parent) new Rehearsal(this.#rendering, parent).start();
      else for (const member of lineage) for (const name of member.#blocks.keys()) this.#place(name, top);
    }
    lineage.pop();
  }

  protected override statement(node: Tree.Statement, scope: Scope<Meaning>): void {
    this.#rendering.needs.step();
    super.statement(node, scope);
  }

  protected readFromContext(name: string): Meanings {
    const { needs, reads } = this.#rendering;
    return needs.project.environment.globals.has(name) ? [] : reads.variable(name);
  }

  protected paramsOfFilter(name: string): readonly string[] | undefined {
    return this.#rendering.needs.project.environment.filters.get(name)?.params;
  }

  protected link(node: Linking, scope: Scope<Meaning>): void {
    if (node.type === "Macro") scope.set(node.name, [this.#macro(node, scope)]);
    else if (node.type === "Block") this.#place(node.name, node.scoped ? scope : this.#rendering.top);
    else if (node.type === "Extends") this.#parents.push(...this.#targets(node, scope));
    else this.#embed(node, scope);
  }

  #embed(node: Tree.Include | Tree.Import | Tree.FromImport, scope: Scope<Meaning>): void {
    const { needs, reads } = this.#rendering;
    const targets = this.#targets(node, scope);
    const [source, outer] = node.withContext ? [reads, scope] : [needs.globals, undefined];
    const tops = targets.flatMap((target) => (target ? render(needs, target, source, outer) : []));
    const exported = (name: string): Meanings => union(tops.map(({ own }) => own.get(name)?.meanings ?? []));
    if (node.type === "Import") scope.set(node.alias, [{ member: exported }]);
    else if (node.type === "FromImport") for (const { name, alias } of node.names) scope.set(alias, exported(name));
  }

  #targets(node: Extract<Linking, { template: unknown }>, scope: Scope<Meaning>): (Parsed | undefined)[] {
    const { project, gaps } = this.#rendering.needs;
    const { template: wanted } = node;
    const template = this.#template;
    const meanings = this.evaluate(wanted, scope);
    const targets =
      wanted.type === "Name" && meanings.length > 0
        ? meanings.map(({ text }) => (text === undefined ? undefined : project.find(text, template)))
        : project.targetsOf(wanted, template);
    if (targets.includes(undefined)) {
      const [missing] = project.missingFor(wanted, template);
      const isExcused = missing && node.type === "Include" && node.ignoreMissing;
      if (!isExcused) gaps.set(wanted, { template, missing });
    }
    return targets;
  }

  #macro(node: Tree.Macro, scope: Scope<Meaning>): Meaning {
    const { needs } = this.#rendering;
    // Following it again with the same data would find nothing new.
    const seen = new Set<string>();
    return {
      call: (positional, keywords) => {
        const given = new Map(keywords);
        for (const [index, { name }] of node.params.entries())
          if (positional[index]) given.set(name, positional[index]);
        const key = JSON.stringify(
          [...given].map(([name, meanings]) => [name, meanings.map((meaning) => needs.identify(meaning))]),
        );
        if (seen.has(key)) return;
        needs.within(node, () => {
          seen.add(key);
          this.runMacro(node, scope, given);
        });
      },
    };
  }

  #place(name: string, outer: Scope<Meaning>): void {
    for (const block of this.#block(name, 0, outer)) block.call?.([], new Map());
  }

  /** The first definition of a block, from this level of the lineage on. */
  #block(name: string, lowest: number, outer: Scope<Meaning>): Meanings {
    const { lineage } = this.#rendering;
    const level = lineage.findIndex((member, index) => index >= lowest && member.#blocks.has(name));
    const owner = lineage[level];
    if (!owner) return [];
    const node = owner.#blocks.get(name) as Tree.Block;
    const above = (): Meanings => this.#block(name, level + 1, outer);
    const call = (): void => {
      const scope = new Scope(outer);
      scope.set("super", above());
      if (owner.#running.has(node)) return;
      owner.#running.add(node);
      owner.run(node.body, scope);
      owner.#running.delete(node);
    };
    return [{ call, member: above }];
  }
}

/** After its `extends`, the top level of a child prints nothing and places no blocks. */
function effectiveBody(body: Tree.Body): Tree.Body {
  const start = body.findIndex(({ type }) => type === "Extends");
  return start < 0 ? body : body.filter(({ type }, index) => index < start || (type !== "Output" && type !== "Block"));
}
