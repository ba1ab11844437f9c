import type { Span } from "../core/errors/source.ts";

/** A place outside all templates that gives a variable its value. */
export interface Supply extends Span {
  readonly document: {
    readonly file: { readonly path: string; readonly id: string };
    readonly path: string;
    readonly text: string;
  };
  /** What kind of place it is, in a word or a few. */
  readonly by: string;
}

/** Where the data of one template comes from, if the files around it say so, as in a playbook repository. */
export interface Supplies {
  readonly names: readonly string[];
  /** The nearest first. */
  of(name: string): readonly Supply[];
  /** Whether it is certain enough that nothing supplies it, and that the template needs it. */
  lacks(name: string): boolean;
}
