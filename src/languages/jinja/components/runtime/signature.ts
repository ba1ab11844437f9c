import { suggestion } from "../../../../core/errors/suggest.ts";
import type { Outline } from "../../../../core/ir/nodes.ts";

/** What a use must know of a component. */
export interface Signature {
  /** The variables that it gets: `content`, `attrs`, and then its parameters. */
  readonly names: readonly string[];
  readonly required: readonly string[];
  readonly readsAttrs: boolean;
  /** It prints its content just once, so that need not be rendered ahead. */
  readonly streamsContent: boolean;
  /** Its output may start or end with white space. */
  readonly needsTrimming: boolean;
}

export interface ComponentOutline extends Outline {
  readonly component?: Signature;
}

/** The variables that every component gets. */
export const GIVEN: readonly string[] = ["content", "attrs"];

/** The argument whose items are further arguments. */
export const SPREAD = /^__?attrs$/;

export function missingArgument(component: string, name: string, given: readonly string[]): string {
  const hint = suggestion(name, given) && `; it is given ${given.map((other) => `'${other}'`).join(", ")}`;
  return `the component '${component}' needs the argument '${name}'${hint}`;
}
