/** What the TypeScript of a Jinja template calls, and the types that the signatures of its built-ins name. */
import type { Any, Collection, Datetime, Defined, Item, List, Marked, Nothing } from "../../../python/prelude.ts";

export * from "../../../python/prelude.ts";

export interface Language {
  date: Datetime;
  hidesCollections: true;
  callsFunctions: false;
}

export interface Loop<T> extends Readonly<Record<`${"index" | "revindex" | "depth"}${"" | "0"}` | "length", number>> {
  (items: Collection): string;
  readonly first: boolean;
  readonly last: boolean;
  readonly previtem: T;
  readonly nextitem: T;
  cycle<const Items extends List>(...items: Items): Items[number];
  changed(...values: unknown[]): boolean;
}

export type Range = number[] & Readonly<Record<"start" | "stop" | "step", number>>;
export type Mapped<T, Default> = [Default] extends [never] ? T : Defined<T> | Default;
export type Total<Start> = Start extends number ? number : Any;
export type Callback<T> = (item: Item<T>, other: Item<T>) => unknown;
/** The numbers that pass a test. Those that fail it are numbers too. */
export type SomeNumber = number & Marked<"some">;

export declare function each<T extends Collection>(items: T): Item<T>;
export declare function loop<T>(item: T): Loop<T>;

/** A field that the template assigns to may come to hold anything, unless it counts. */
export declare function namespace<T, Assigned extends string = never>(
  fields: T,
  ...assigned: Assigned[]
): Omit<Record<Assigned, Any>, keyof T> & {
  [K in keyof T]: [T[K]] extends [number]
    ? number
    : K extends Assigned
      ? Any
      : [T[K]] extends [Nothing | never[]]
        ? Any
        : T[K];
};
