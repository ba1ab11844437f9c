import type { Document } from "../project.ts";
import { callAll, type Meanings, type Names } from "./meanings.ts";
import type { Needs } from "./needs.ts";
import type { Shape } from "./shape.ts";

/** Follows the code of one template. Each language has its own. */
export interface Walker<Level extends Names> {
  /** With `declarationsOnly`, only what runs ahead of a block that is rendered alone. */
  runTop(declarationsOnly: boolean): void;
  /** `inherited` is the definition that this one replaces. */
  runBlock(name: string, outer: Level, inherited: Meanings): void;
}

export interface RenderingOptions<Level extends Names> {
  readonly needs: Needs;
  /** Where the names that no template sets come from. */
  readonly source: Shape;
  readonly top: Level;
  /** It is the render that the application asks for, and not an include or import. */
  readonly isEntry: boolean;
  walkerOf(rendering: Rendering<Level>, document: Document): Walker<Level>;
}

interface Member<Level extends Names> {
  readonly document: Document;
  readonly walker: Walker<Level>;
  readonly parents: (Document | undefined)[];
  extendsConditionally: boolean;
}

/** One template with its ancestors, which share their top-level names and their blocks. */
export class Rendering<Level extends Names = Names> {
  readonly needs: Needs;
  readonly source: Shape;
  readonly top: Level;
  readonly #options: RenderingOptions<Level>;
  /** The child first. */
  readonly #lineage: Member<Level>[] = [];

  constructor(options: RenderingOptions<Level>) {
    this.needs = options.needs;
    this.source = options.source;
    this.top = options.top;
    this.#options = options;
  }

  /** Gives the names at the top level. */
  run(document: Document): Level {
    this.needs.within(document, () => this.#follow(document));
    return this.top;
  }

  /** For a walker that has met `extends`. The parents run once it has finished. */
  extend(parents: readonly (Document | undefined)[], isConditional: boolean): void {
    const child = this.#lineage.at(-1) as Member<Level>;
    child.parents.push(...parents);
    child.extendsConditionally ||= isConditional;
  }

  /** Follows the definition of the block that counts. */
  place(name: string, outer: Level): void {
    callAll(this.block(name, outer));
  }

  /** The first definition of a block, from this level of the lineage on. */
  block(name: string, outer: Level, lowest = 0): Meanings {
    const symbolIn = ({ document }: Member<Level>): object | undefined => document.template?.symbols.blocks.get(name);
    const level = this.#lineage.findIndex((member, index) => index >= lowest && symbolIn(member));
    const owner = this.#lineage[level];
    if (!owner) return [];
    const above = (): Meanings => this.block(name, outer, level + 1);
    const run = (): void => owner.walker.runBlock(name, outer, above());
    return [{ call: () => this.needs.within(symbolIn(owner) as object, run), member: above }];
  }

  #follow(document: Document): void {
    const { needs, top } = this;
    const { isEntry, walkerOf } = this.#options;
    needs.templates.add(document);
    if (isEntry && !document.template) needs.hasUnknownAncestor = true;
    if (!document.template || this.#lineage.some((member) => member.document === document)) return;
    if (isEntry) for (const name of document.template.symbols.blocks.keys()) needs.blocks.add(name);

    const only = isEntry ? needs.options.block : undefined;
    const walker = walkerOf(this, document);
    const member: Member<Level> = { document, walker, parents: [], extendsConditionally: false };
    this.#lineage.push(member);
    needs.tracker.maybeIf(only !== undefined, () => walker.runTop(only !== undefined));
    const { parents, extendsConditionally } = member;
    if (only !== undefined && parents.length === 0) this.place(only, top);
    needs.tracker.maybeIf(extendsConditionally || parents.length > 1, () => {
      for (const parent of parents) {
        if (parent) this.#follow(parent);
        else needs.tracker.maybe(() => this.#placeWithoutParent(only));
      }
    });
    this.#lineage.pop();
  }

  /** A parent that is not known may place any block. */
  #placeWithoutParent(only: string | undefined): void {
    if (this.#options.isEntry) this.needs.hasUnknownAncestor = true;
    const names = this.#lineage.flatMap(({ document }) => [...(document.template?.symbols.blocks.keys() ?? [])]);
    for (const name of only === undefined ? names : [only]) this.place(name, this.top);
  }
}
