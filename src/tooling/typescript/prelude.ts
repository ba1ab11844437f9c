/**
 * What the TypeScript of a template calls, as `$`. Each language adds its own part. There is no code here: the compiler
 * reads these types, and nothing is ever run.
 */
import type {
  KnownRoute,
  SuppliedName,
  TemplateFilters,
  TemplateGlobals,
  TemplateTests,
} from "../../core/runtime/typing.ts";
import type { Markup } from "../../core/values/markup.ts";
import type { Float } from "../../core/values/numbers.ts";

// biome-ignore lint/suspicious/noExplicitAny: what cannot be known must raise no error
export type Any = any;
export type IsAny<T> = 0 extends 1 & T ? true : false;
export type Nothing = null | undefined;
export type Numeric = number | bigint | boolean;
export type List<T = unknown> = readonly T[];
export type Callable = (...args: Any[]) => Any;
type Scalar = string | Numeric | Nothing;

declare const mark: unique symbol;
/** Tells a type of the template's world from the application's. */
export interface Marked<Kind> {
  readonly [mark]: Kind;
}
/** What has a text that is worth reading. */
export type Text = Scalar | Date | Marked<"text">;

// How a template sees the application's data.

/** What differs between the languages. */
export interface Reading {
  readonly date: unknown;
  /** A `Map` is read as a dict is, and no collection shows JavaScript's members. */
  readonly hidesCollections: boolean;
  readonly callsFunctions: boolean;
}

export interface Dict<K, V> extends Marked<[key: K]> {
  readonly [key: string]: V;
}

/** A value as a template sees it: with each promise awaited, at any depth. Where that changes nothing, it keeps its name. */
export type Seen<T, R extends Reading> = unknown extends T
  ? Any
  : T extends Scalar | Marked<unknown>
    ? T
    : T extends PromiseLike<infer Value>
      ? Seen<Value, R>
      : // biome-ignore lint/complexity/noBannedTypes: safe text may be a String object
        T extends Markup | String
        ? string
        : T extends Float
          ? number
          : T extends Date
            ? R["date"]
            : T extends Callable
              ? SeenFunction<T, R>
              : T extends List
                ? SeenList<T, R>
                : T extends Iterable<infer Value> | AsyncIterable<infer Value>
                  ? SeenCollection<T, Value, R>
                  : SeenObject<T, R>;

type SeenEach<T, R extends Reading> = { [K in keyof T]: Seen<T[K], R> };

/** An array is written as one, which lets a type hold a list of itself. */
type SeenList<T extends List, R extends Reading> = T[number][] extends T
  ? T extends unknown[]
    ? Seen<T[number], R>[]
    : readonly Seen<T[number], R>[]
  : keyof T extends keyof unknown[] | `${number}`
    ? SeenEach<T, R>
    : Seen<T[number], R>[] & View<Omit<T, keyof unknown[]>, R>;

type SeenFunction<T extends Callable, R extends Reading> = R["callsFunctions"] extends true
  ? Seen<ReturnType<T>, R>
  : false extends IsPlain<Parameters<T>[number] | ReturnType<T>>
    ? Call<T, R> & ([keyof T] extends [never] ? unknown : View<T, R>)
    : T;

/** The engine supplies the first argument of a function that asks for its surroundings. */
type Given<Args> = Args extends [infer First, ...infer Rest]
  ? [IsAny<First>, First] extends [false, { getTemplate: unknown } | { environment: { getTemplate: unknown } }]
    ? Rest
    : Args
  : Args;

type Call<T, R extends Reading> = T extends (...args: infer Args) => infer Result
  ? (...args: Extract<SeenEach<Given<Args>, R>, List>) => Seen<Result, R>
  : Any;

type SeenCollection<T, Value, R extends Reading> = R["hidesCollections"] extends false
  ? T extends Iterable<unknown>
    ? T
    : Seen<Value, R>[]
  : T extends ReadonlyMap<infer K, infer V>
    ? Dict<Seen<K, R>, Seen<V, R>>
    : T extends ReadonlySet<unknown>
      ? SetOf<Seen<Value, R>>
      : Iterable<Seen<Value, R>> & View<Pick<T, keyof T & string>, R> & { readonly [index: number]: Seen<Value, R> };

export interface SetOf<T> extends Iterable<T>, Marked<"set"> {}

type SeenObject<T, R extends Reading> = [keyof T] extends [never]
  ? Record<string, Any>
  : string extends keyof T
    ? View<T, R>
    : "toString" extends keyof T
      ? View<T, R> & Marked<"text">
      : false extends IsPlain<T[keyof T]>
        ? View<T, R>
        : T;

/** Where reading a method calls it, one that needs arguments cannot be read. */
export type View<T, R extends Reading> = R["callsFunctions"] extends true ? Called<T, R> : Fields<T, R>;
type Fields<T, R extends Reading> = { [K in keyof T]: Seen<T[K], R> };
type Called<T, R extends Reading> = { [K in keyof T as NeedsArguments<T[K]> extends true ? never : K]: Seen<T[K], R> };
type NeedsArguments<T> = T extends () => unknown ? false : T extends Callable ? true : false;

/** It is data such as JSON holds. What lies too deep is taken not to be, which is always safe. */
type IsPlain<T, Depth extends List = []> = unknown extends T
  ? IsAny<T>
  : T extends Scalar
    ? true
    : Depth["length"] extends 4
      ? false
      : T extends List
        ? IsPlain<T[number], [...Depth, 0]>
        : T extends Callable | Date | Markup | Float | PromiseLike<unknown> | Iterable<unknown> | AsyncIterable<unknown>
          ? false
          : [keyof T] extends [never]
            ? false
            : IsPlain<T[keyof T], [...Depth, 0]>;

// What the application declares.

/** The names that a template may read without declaring them. `Known` are those of which only the name is known. */
export type Globals<R extends Reading, Known extends string = never> = View<TemplateGlobals, R> &
  Omit<Record<Exclude<Known | SuppliedName, "url_for">, Any> & { url_for: UrlFor }, keyof TemplateGlobals>;

type UrlFor = <Name extends string>(endpoint: KnownRoute<Name>, values?: Any) => string;
export declare const route: UrlFor;

export interface Added {
  filter: TemplateFilters;
  test: TemplateTests;
}

/** The application's filters or tests. Until it declares one, any name will do. */
export type Own<Kind extends keyof Added, R extends Reading> = [keyof Added[Kind]] extends [never]
  ? Any
  : Functions<Added[Kind], R>;
type Functions<T, R extends Reading> = {
  [K in keyof T]: R["callsFunctions"] extends true ? Call<T[K], R> : Seen<T[K], R>;
};

/** The application may put its own in the place of a built-in. */
export type Builtin<Kind extends keyof Added, Name, R extends Reading, Signature> = Name extends keyof Added[Kind]
  ? Functions<Added[Kind], R>[Name]
  : Signature;

// Collections.

export type Collection = string | object | undefined;
export type Key<T> =
  T extends Marked<[key: infer K]> ? K : [keyof T & string] extends [never] ? string : keyof T & string;
export type Value<T> = T extends Dict<unknown, infer V> ? V : T extends object ? Known<Defined<T[keyof T]>> : never;
export type Defined<T> = Exclude<T, undefined>;
export type Present<T> = NonNullable<T>;
/** `never` is the type in a branch that JavaScript would not take, though a template may, as for an empty list. */
export type Known<T> = [T] extends [never] ? Any : T;

/** What a loop over it gives. */
export type Item<T> = IsAny<T> extends true ? Any : Known<ItemOf<T>>;
type ItemOf<T> = T extends string
  ? string
  : T extends List
    ? T[number]
    : T extends Iterable<infer Each>
      ? Each
      : T extends object
        ? Key<T>
        : never;

export type Pair<T> = IsAny<T> extends true ? [Any, Any] : [Key<Present<T>>, Value<T>];
export type Sliced<T> = IsAny<T> extends true ? Any : T extends string ? string : Item<T>[];
export type Mapping<T> = Exclude<Extract<T, object>, List>;
export type Defaulted<T, Default, IfFalse> = (IfFalse extends false ? Defined<T> : Present<T>) | Default;
export interface Cycler<T> {
  readonly current: T;
  readonly items: T[];
  next(): T;
  reset(): null;
}

/** Reads the attribute that a filter is given by name. */
export type Reader<T, Result = unknown> = (item: Item<T>) => Result;

/** What a key that is known only at run time finds. It is taken to be there. */
export type Found<T, K> = IsAny<T> extends true ? Any : Known<Present<FoundIn<T, K>>>;
type FoundIn<T, K> = T extends string | Iterable<unknown>
  ? Item<T>
  : string extends keyof T
    ? Value<T>
    : [IsAny<K>, K] extends [false, keyof T]
      ? T[K & keyof T]
      : IsUnion<Exclude<Value<T>, boolean>> extends false
        ? Value<T>
        : Any;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

type AnyKey<T> = T extends object ? keyof T : never;
/** Each member of a union also has the fields of the others, as undefined. */
type Doubted<T, All = T> = T extends Nothing
  ? T
  : [Exclude<AnyKey<All>, keyof T>] extends [never]
    ? T
    : T & { [K in Exclude<AnyKey<All>, keyof T>]?: undefined };
type Having<T, K extends string> = Extract<T, Record<K, NonNullable<unknown> | null>>;

/** The items that pass a test, or with `Keeps` false those that fail it. */
export type Selected<T, Test, Argument, Keeps> =
  IsAny<T> extends true
    ? Any
    : Test extends "undefined" | "falsy" | "ne" | "!="
      ? Passing<T, Opposite[Test], Argument, Keeps extends true ? false : true>
      : Passing<T, Test, Argument, Keeps>;
type Opposite = { undefined: "defined"; falsy: "truthy"; ne: "eq"; "!=": "eq" };
type Kinds = { none: null; null: null; string: string; number: number; defined: NonNullable<unknown> | null };
type Passing<T, Test, Argument, Keeps> = Test extends keyof Kinds
  ? Keeps extends true
    ? Extract<T, Kinds[Test]>
    : Exclude<T, Kinds[Test]>
  : Test extends "eq" | "equalto" | "==" | "sameas"
    ? Keeps extends true
      ? Overlap<T, Argument>
      : [IsUnion<Argument>, IsAny<Argument>, string extends Argument ? 1 : number extends Argument ? 1 : 0] extends [
            false,
            false,
            0,
          ]
        ? Exclude<T, Argument>
        : T
    : [Test, Keeps] extends ["truthy", true]
      ? Exclude<T, Nothing | false>
      : [Test, Keeps] extends ["in", true]
        ? Overlap<T, Item<Argument>>
        : T;
type Overlap<T, Other> = T extends Other ? T : Other extends T ? T : never;

/** As `Selected`, for a test of each item's field. */
export type SelectedBy<T, Name, Test, Argument, Keeps> =
  IsAny<T | Name> extends true
    ? T
    : Known<
        T extends unknown
          ? Name extends keyof T
            ? WithField<T, Name, Selected<T[Name], Test, Argument, Keeps>>
            : Name extends `${string}.${string}` | `${number}`
              ? T
              : [Selected<undefined, Test, Argument, Keeps>] extends [never]
                ? never
                : T
          : never
      >;
type WithField<T, Name extends keyof T, Field> = [Field] extends [never]
  ? never
  : [T[Name]] extends [Field]
    ? T
    : T & Record<Name, Field>;

// Macros.

/** `Names` are in order, and `Keywords` has their types. */
export interface Macro<Args extends List, Names, Keywords> extends Marked<[Names, Keywords]> {
  (...args: Args): string;
  readonly name: string;
  readonly arguments: string[];
  readonly caller: boolean;
  readonly catch_kwargs: boolean;
  readonly catch_varargs: boolean;
}

/** The first `N` of a list of parameters, or all if it has fewer. */
type Take<All, N, Taken extends List = []> = Taken["length"] extends N
  ? Taken
  : All extends readonly []
    ? Taken
    : All extends readonly [unknown?, ...infer Rest]
      ? Take<Rest, N, [...Taken, All[0]]>
      : Taken;

/** A function that takes the keyword arguments first. Only a macro says which ones it has. */
type WithKeywords<F, N> =
  IsAny<F> extends true
    ? Callable
    : F extends Macro<infer Args, infer Names, infer Keywords>
      ? (keywords: Closed<Without<Keywords, ItemOf<Take<Names, N>>>>, ...args: Take<Args, N>) => string
      : F extends (...args: infer Args) => infer Result
        ? (keywords: object, ...args: Take<Args, N>) => unknown extends Result ? Any : Result
        : never;
type Without<T, Names> = { [K in keyof T as K extends Names ? never : K]: T[K] };
type Closed<T> = [keyof T] extends [never] ? Record<string, never> : T;

// What the generated code calls.

export declare const unknown: Any;
export declare function read(...values: unknown[]): boolean;
export declare function anything(...values: unknown[]): Any;
export declare function concat(...values: unknown[]): string;
export declare function value<const T>(value: T): T;
export declare function either<T extends List>(...values: T): T[number];
export declare function list<const T extends unknown[]>(...items: T): T extends [] ? never[] : T;
/** A template may add to a dict that it has made. */
export declare function dict<const T>(fields: T): T & Record<string, Any>;
export declare function item<T extends string | object, K>(owner: T, key: K): Found<T, K>;
export declare function slice<T extends string | Iterable<unknown>>(
  owner: T,
  ...bounds: (Numeric | Nothing)[]
): Sliced<T>;
/** One of the values that an assignment unpacks. */
export declare function part<T extends Collection, N extends number>(
  whole: T,
  index: N,
): IsAny<T> extends true ? Any : Known<T extends Record<N, infer Part> ? Part : Item<T>>;
export declare function doubted<T>(owner: T): IsAny<T> extends true ? Any : Known<Doubted<T>>;
/** Picks the members of a union that always have a field, unless all do. */
export declare function has<T, K extends string>(
  owner: T,
  name: K,
): owner is T & (IsAny<T> extends true ? Any : [T] extends [Having<T, K>] ? never : Having<T, K>);
export declare function mayHave<T, K extends string>(
  owner: T,
  name: K,
): owner is T & (T extends unknown ? (K extends keyof T ? T : never) : never);
export declare function assume(value: unknown): asserts value is NonNullable<unknown> | null;
export declare function fieldName<const Name>(field: unknown, name: Name): Name;
export declare function keywords<F extends Callable, N extends number>(callee: F, positional: N): WithKeywords<F, N>;
export declare function orDefault<T, D extends T | Nothing>(given: T, fallback: D): Defined<T> | Extract<D, Nothing>;
/** What an include or a parent gets. */
export declare function pass<Variables>(variables: Variables & Record<string, unknown>): void;
export type Unset<Variables, Names extends string> = IsAny<Variables> extends true ? object : Omit<Variables, Names>;
export type Some<Variables> = Partial<Variables>;
