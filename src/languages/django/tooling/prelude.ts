/** What the TypeScript of a Django template calls, and the types that the signatures of its filters name. */
import type {
  Any,
  Builtins,
  Collection,
  Datetime,
  Group,
  IsAny,
  Item,
  List,
  Marked,
  Nothing,
  Numeric,
  PythonDict,
  SetOf,
  View,
} from "../../../python/prelude.ts";

export * from "../../../python/prelude.ts";

export interface Language {
  date: CalledDatetime;
  hidesCollections: true;
  callsFunctions: true;
}

export interface CalledDatetime extends View<Datetime, Language> {}

/** Django's filters take the text of a number for the number, and mostly give nothing for nothing. */
export type Amount = Numeric | string | Nothing;
export type Moment = Marked<"text"> | string | Nothing;
export type Items = Collection | null;

export interface Forloop extends Readonly<Record<`${"counter" | "revcounter"}${"" | "0"}` | "length", number>> {
  readonly first: boolean;
  readonly last: boolean;
  readonly parentloop: Forloop;
}

type Member<Members, Name> = Name extends keyof Members ? View<Pick<Members, Name>, Language> : unknown;

/** The key comes first, and then Python's member, which is called. */
type WithMember<T, Name> = T extends Nothing
  ? T
  : T extends string | Numeric | List | SetOf<unknown>
    ? T & Member<Builtins<T>, Name>
    : Name extends (string extends keyof T ? never : keyof T) | "clear" | "copy" | "update" | "popitem"
      ? T
      : T & Member<PythonDict<T>, Name>;

/** What a dot finds by a name that JavaScript has on texts or arrays too. */
export declare function step<T>(
  owner: T,
): IsAny<T> extends true ? Any : T extends string | Numeric | List ? View<Builtins<T>, Language> : T;
/** Gives a value Python's member of this name where it stands, so that conditions go on narrowing it. */
export declare function withMember<T, Name extends string>(
  owner: T,
  name: Name,
): asserts owner is T & (IsAny<T> extends true ? Any : WithMember<T, Name>);
export declare function each<T extends Items>(items: T): Item<T>;
export declare function regroup<T, K>(item: T, key: K): Group<K, T>[];
