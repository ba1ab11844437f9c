/** What the TypeScript of a Nunjucks template calls, and the types that the signatures of its built-ins name. */
import type { Any, IsAny, Item, Key, List, Nothing, Numeric, Value } from "../../../tooling/typescript/prelude.ts";

export * from "../../../tooling/typescript/prelude.ts";

export interface Language {
  date: Date;
  hidesCollections: false;
  callsFunctions: false;
}

export type Items = Iterable<unknown> | ArrayLike<unknown> | Nothing | false;
export type Amount = Numeric | string | Date;
export type Pattern = RegExp;
export type Sequence = Iterable<unknown>;
export type Listed<T> = T extends Sequence ? Item<T> : { key: string; value: Value<T> };
export type Groups<T> = Record<string, T[]>;

export interface Loop extends Readonly<Record<`${"index" | "revindex"}${"" | "0"}` | "length", number>> {
  readonly first: boolean;
  readonly last: boolean;
}

export declare function each<T extends Items>(items: T): Item<T>;
/** With several variables, a loop also takes an object's keys and values. */
export declare function entry<T extends Items | object>(items: T): IsAny<T> extends true ? Any : Entry<T>;
type Entry<T> = T extends Iterable<unknown> ? Item<T> : T extends object ? [Key<T>, Value<T>] : never;

export declare function add<A extends Amount | List | Nothing, B extends Amount | List | Nothing>(
  left: A,
  right: B,
): true extends IsAny<A> | IsAny<B>
  ? Any
  : [A | B] extends [Numeric | Nothing]
    ? number
    : string extends A | B
      ? string
      : Any;
export declare function arithmetic(left: Amount, right?: Amount): number;
export declare function order(left: Amount | Nothing, right: Amount | Nothing): boolean;
export declare function contains(item: unknown, container: string | object): boolean;

/** The methods that `jinjaCompat` adds. */
export declare function methods<T>(owner: T): IsAny<T> extends true ? Any : Compatible<T>;
type Compatible<T> = T extends List
  ? Record<"pop" | "append" | "remove" | "count" | "index" | "find" | "insert", (...args: Any[]) => Any>
  : T extends object
    ? Record<"items" | "iteritems", () => [Key<T>, Value<T>][]> &
        Record<"keys" | "iterkeys", () => Key<T>[]> &
        Record<"values" | "itervalues", () => Value<T>[]> &
        Record<"get" | "has_key" | "pop" | "popitem" | "setdefault" | "update", (...args: Any[]) => Any>
    : T;

/** A template may push to an array that it has made. */
export declare function array<const T extends unknown[]>(
  ...items: T
): T extends [] ? never[] : { push(...items: unknown[]): number } & T[number][];
