import { TemplateLimitError } from "../errors/errors.ts";
import { grouped } from "../errors/numbers.ts";
import type { JinjaBlock } from "../languages/jinja/bind/bind.ts";
import { exportedMacros } from "../languages/jinja/bind/bind.ts";
import { dependencyOf } from "../languages/jinja/bind/dependencies.ts";
import type * as Tree from "../languages/jinja/syntax/tree.ts";
import { DataFlow } from "./data-flow.ts";
import { type Meaning, type Meanings, Reads } from "./data-paths.ts";
import { type Linking, State, union } from "./flow.ts";
import type { JinjaDocument as Document, JinjaProject as Project } from "./languages.ts";

/** Follows a render without data, and notes what it would read. */

const MAX_STEPS = 2_000_000;

/** A tag whose template could not be followed. */
export interface Gap {
  readonly template: Document;
  /** The names that were looked for, unless they are known only at run time. */
  readonly missing: readonly string[] | undefined;
}

export class DataNeeds {
  readonly context = new Reads();
  /** Read by templates that are imported or included without context. */
  readonly globals = new Reads();
  readonly gaps = new Map<Tree.Expression, Gap>();
  readonly templates = new Set<Document>();
  readonly project: Project;
  /** What is being followed, so that recursion ends. */
  readonly #open = new Set<object>();
  readonly #numbers = new Map<Meaning, number>();
  #steps = 0;

  constructor(project: Project, template: Document) {
    this.project = project;
    const top = render(this, template, this.context, undefined);
    // A library of macros needs what they need, though it calls none of them.
    for (const [name, macro] of template.template ? exportedMacros(template.template.symbols) : []) {
      if (macro) for (const meaning of top?.get(name).meanings ?? []) meaning.call?.([], new Map());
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
  readonly needs: DataNeeds;
  readonly reads: Reads;
  readonly top: State<Meaning>;
  /** The child first. */
  readonly lineage: TemplateWalk[];
}

function render(
  needs: DataNeeds,
  template: Document,
  reads: Reads,
  outer: State<Meaning> | undefined,
): State<Meaning> | undefined {
  needs.templates.add(template);
  if (!template.template) return undefined;
  const top = new State(template.template.symbols.root, outer);
  needs.within(template, () => new TemplateWalk({ needs, reads, top, lineage: [] }, template).start());
  return top;
}

class TemplateWalk extends DataFlow {
  readonly #rendering: Rendering;
  readonly #template: Document;
  readonly #blocks: ReadonlyMap<string, JinjaBlock>;
  readonly #running = new Set<Tree.Block>();
  readonly #parents: (Document | undefined)[] = [];

  constructor(rendering: Rendering, template: Document) {
    super();
    this.#rendering = rendering;
    this.#template = template;
    this.#blocks = template.template?.symbols.blocks ?? new Map();
  }

  start(): void {
    const { needs, top, lineage } = this.#rendering;
    needs.templates.add(this.#template);
    const bound = this.#template.template;
    if (!bound || lineage.some((member) => member.#template === this.#template)) return;
    lineage.push(this);
    top.set("self", [{ member: (name) => this.#block(name, 0, top) }]);
    this.run(effectiveBody(bound.tree.body), top.sharedWith(bound.symbols.root));
    for (const parent of this.#parents) {
      if (parent) new TemplateWalk(this.#rendering, parent).start();
      else for (const member of lineage) for (const name of member.#blocks.keys()) this.#place(name, top);
    }
    lineage.pop();
  }

  protected override statement(node: Tree.Statement, state: State<Meaning>): void {
    this.#rendering.needs.step();
    super.statement(node, state);
  }

  protected readFromContext(name: string): Meanings {
    const { needs, reads } = this.#rendering;
    return needs.project.environment.globals.has(name) ? [] : reads.variable(name);
  }

  protected paramsOfFilter(name: string): readonly string[] | undefined {
    return this.#rendering.needs.project.environment.runtime.filters.get(name)?.params;
  }

  protected link(node: Linking, state: State<Meaning>): void {
    if (node.type === "Macro") state.set(node.name, [this.#macro(node, state)]);
    else if (node.type === "Block") this.#place(node.name, node.scoped ? state : this.#rendering.top);
    else if (node.type === "Extends") this.#parents.push(...this.#targets(node, state));
    else this.#embed(node, state);
  }

  #embed(node: Tree.Include | Tree.Import | Tree.FromImport, state: State<Meaning>): void {
    const { needs, reads } = this.#rendering;
    const targets = this.#targets(node, state);
    const [source, outer] = node.withContext ? [reads, state] : [needs.globals, undefined];
    const tops = targets.flatMap((target) => (target && render(needs, target, source, outer)) ?? []);
    const exported = (name: string): Meanings => union(tops.map(({ own }) => own.get(name)?.meanings ?? []));
    if (node.type === "Import") state.set(node.alias, [{ member: exported }]);
    else if (node.type === "FromImport") for (const { name, alias } of node.names) state.set(alias, exported(name));
  }

  #targets(node: Extract<Linking, { template: unknown }>, state: State<Meaning>): (Document | undefined)[] {
    const { project, gaps } = this.#rendering.needs;
    const { template: wanted } = node;
    const [template, dependency] = [this.#template, dependencyOf(node)];
    const meanings = this.evaluate(wanted, state);
    const targets =
      wanted.type === "Name" && meanings.length > 0
        ? meanings.map(({ text }) => (text === undefined ? undefined : project.find(text, template)))
        : project.targetsOf(dependency, template);
    if (targets.includes(undefined)) {
      const [missing] = project.missingFor(dependency, template);
      const isExcused = missing && dependency.isOptional;
      if (!isExcused) gaps.set(wanted, { template, missing });
    }
    return targets;
  }

  #macro(node: Tree.Macro, state: State<Meaning>): Meaning {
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
          this.runMacro(node, state, given);
        });
      },
    };
  }

  #place(name: string, outer: State<Meaning>): void {
    for (const block of this.#block(name, 0, outer)) block.call?.([], new Map());
  }

  /** The first definition of a block, from this level of the lineage on. */
  #block(name: string, lowest: number, outer: State<Meaning>): Meanings {
    const { lineage } = this.#rendering;
    const level = lineage.findIndex((member, index) => index >= lowest && member.#blocks.has(name));
    const owner = lineage[level];
    if (!owner) return [];
    const { span: node, scope } = owner.#blocks.get(name) as JinjaBlock;
    const above = (): Meanings => this.#block(name, level + 1, outer);
    const call = (): void => {
      const state = outer.enter(scope);
      state.own.delete("self");
      state.set("super", above());
      if (owner.#running.has(node)) return;
      owner.#running.add(node);
      owner.run(node.body, state);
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
