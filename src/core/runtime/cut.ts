import { active } from "../values/render.ts";
import type { Part } from "./parts.ts";
import type { BaseContext, RunnableTemplate } from "./program.ts";

/**
 * Blocks as the page shows them: the whole page runs, and the wanted blocks put marks around their text. The languages
 * report here where they show a block. The cutting comes with the list of names, so only the web's bundles hold it.
 */

/** The state of one render that is cut. */
export interface Cut {
  readonly names: readonly string[];
  /** That of the page. */
  readonly lineage: readonly RunnableTemplate[];
  /** Whether a wanted block is running. */
  readonly isInside: boolean;
  /** What a cache must add to its key: a text that is made now may hold marks, and the page's own text lacks them. */
  readonly variant: string | undefined;
  marked(part: Part, owner: RunnableTemplate, name: string, isEcho: boolean): Part;
  /** The two marks around a text that is one block and nothing else. */
  marksAround(text: string): readonly [opening: string, closing: string] | undefined;
}

/** Gives the page less all that is not in these blocks. `check` gets the names of those that it has not shown. */
export type Cutter = (context: BaseContext, names: readonly string[], check: (unseen: string[]) => void) => Part;

/** For the lists of names whose blocks are to be cut. It is also the key of a render's `Cut` in its state. */
export const cutters: WeakMap<object, Cutter> = /* @__PURE__ */ new WeakMap();

export function isToBeCut(names: unknown): names is readonly string[] {
  return cutters.has(names as object);
}

export function activeCut(): Cut | undefined {
  return active.state?.get(cutters) as Cut | undefined;
}

/** The part that shows a block of `owner`'s page. `isEcho` is for a further showing, away from the block's tag. */
export function placed(part: Part, owner: RunnableTemplate, name: string, isEcho = false): Part {
  return activeCut()?.marked(part, owner, name, isEcho) ?? part;
}

/** What a tag that rewrites its body is to work on. Marks at the ends would hide them from `trim` or `capitalize`. */
export function withoutMarks(body: string): string {
  const marks = activeCut()?.marksAround(body);
  return marks ? body.slice(marks[0].length, -marks[1].length) : body;
}

/** Puts back what `withoutMarks` took from the body. */
export function withMarksOf(body: string, rewritten: string): string {
  return activeCut()?.marksAround(body)?.join(rewritten) ?? rewritten;
}
