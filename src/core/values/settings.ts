import type { Builtin } from "./builtin.ts";

/** A sandbox's say in what a template reaches. */
export interface Guard {
  /** What to give for an attribute, which is `undefined` if missing. Keys of dicts are data and do not come here. */
  attribute(owner: unknown, name: string, value: unknown): unknown;
  /** Throws unless the template may call this. */
  call(callee: unknown): void;
  /** Whether this method of one of Python's types would pass both checks, whatever its owner. */
  waives(method: Builtin): boolean;
  /** Whether any field whose name has no underscore first would pass, whatever its owner. */
  waivesFields(): boolean;
}

/** Python's methods of `Markup`, as the application calls them. */
export type MarkupMethods = (name: string, owner: unknown, args: readonly unknown[]) => unknown;

/** What the rules about values need to know of the environment. */
export interface RuntimeSettings {
  /** A subclass of `Undefined`. */
  readonly undefined: (new () => object) | undefined;
  readonly timeZone: string | undefined;
  /** The environment's options, from which a language reads its own. */
  readonly options: object;
  readonly guard: Guard | undefined;
  /** The language's settings that the application may change at any time. */
  readonly policies: object;
  readonly filters: ReadonlyMap<string, Builtin>;
  readonly tests: ReadonlyMap<string, Builtin>;
  /** The language's method or property of a string, list, dict and so on. Supplied from above, so a bundle can leave them out. */
  findMember(owner: unknown, name: string): Builtin | undefined;
  readonly markupMethods?: MarkupMethods | undefined;
  /** Advice to add to the error about a member that a value lacks. */
  readonly memberHint?: ((owner: unknown, name: string) => string | undefined) | undefined;
}

/** In force where an application uses values outside any render. */
export const NO_RUNTIME: RuntimeSettings = {
  undefined: undefined,
  timeZone: undefined,
  options: {},
  guard: undefined,
  policies: {},
  filters: new Map(),
  tests: new Map(),
  findMember: () => undefined,
};
