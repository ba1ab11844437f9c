/** Python's members and operators, as types for the TypeScript of a template. There is no code here. */
import type {
  Any,
  Collection,
  Defined,
  IsAny,
  Item,
  Key,
  Known,
  List,
  Marked,
  Nothing,
  Numeric,
  SetOf,
  Value,
} from "../tooling/typescript/prelude.ts";

export * from "../tooling/typescript/prelude.ts";

type Each<Names extends string, Member> = Readonly<Record<Names, Member>>;
type Bound = Numeric | null;

/** The members that Python gives a text. */
export interface Str
  extends Each<
      "upper" | "lower" | "capitalize" | "title" | "swapcase" | "casefold" | "striptags" | "unescape",
      () => string
    >,
    Each<`is${"alnum" | "alpha" | "ascii" | "decimal" | "digit" | "numeric" | "identifier"}`, () => boolean>,
    Each<`is${"printable" | "space" | "lower" | "upper" | "title"}`, () => boolean>,
    Each<"find" | "rfind" | "index" | "rindex" | "count", (part: string, start?: Bound, end?: Bound) => number>,
    Each<"startswith" | "endswith", (affix: string | List<string>, start?: Bound, end?: Bound) => boolean>,
    Each<"strip" | "lstrip" | "rstrip", (chars?: string | null) => string>,
    Each<"removeprefix" | "removesuffix", (affix: string) => string>,
    Each<"split" | "rsplit", (sep?: string | null, maxsplit?: Numeric) => string[]>,
    Each<"partition" | "rpartition", (sep: string) => [string, string, string]>,
    Each<"center" | "ljust" | "rjust", (width: Numeric, fill?: string) => string> {
  replace(old: string, replacement: string, count?: Numeric): string;
  maketrans(x: string | object, y?: string, z?: string): Any;
  translate(table: Collection): string;
  splitlines(keepends?: Numeric): string[];
  join(items: Collection): string;
  zfill(width: Numeric): string;
  expandtabs(tabsize?: Numeric): string;
  format(...args: unknown[]): string;
  format_map(mapping: object): string;
  encode(encoding?: string, errors?: string): Any;
  escape(value: unknown): string;
}

export interface PythonList<T> {
  index(value: unknown, start?: Numeric, stop?: Numeric): number;
  count(value: unknown): number;
  copy(): T[];
  append(item: unknown): null;
  insert(index: Numeric, item: unknown): null;
  extend(items: Collection): null;
  pop(index?: Numeric): T;
  remove(value: unknown): null;
  clear(): null;
  reverse(): null;
  sort(): null;
}

export interface PythonDict<T> {
  keys(): Key<T>[];
  values(): Value<T>[];
  items(): [Key<T>, Value<T>][];
  get: Getter<T>;
  pop: Getter<T>;
  setdefault: Getter<T>;
  copy(): T;
  fromkeys(keys: Collection, value?: unknown): Any;
  update(other?: Collection): null;
  popitem(): [Key<T>, Value<T>];
  clear(): null;
}

/** A key that is asked for is taken to be there, since a test of `get(key)` does not narrow the next one. */
type Getter<T> = <const K, D = never>(
  key: K,
  fallback?: D,
) => Known<NonNullable<string extends keyof T ? Value<T> : K extends keyof T ? T[K] : Any>> | D;

export interface PythonSet<T>
  extends Each<"union" | "intersection" | "difference" | "symmetric_difference", (...others: Collection[]) => SetOf<T>>,
    Each<"issubset" | "issuperset" | "isdisjoint", (other: Collection) => boolean>,
    Each<"add" | "discard" | "remove", (item: unknown) => null>,
    Each<`${"" | "intersection_" | "difference_" | "symmetric_difference_"}update`, (...others: Collection[]) => null> {
  copy(): SetOf<T>;
  pop(): T;
  clear(): null;
}

export interface PythonNumber
  extends Each<"real" | "imag" | "numerator" | "denominator", number>,
    Each<"conjugate" | "bit_length" | "bit_count", () => number>,
    Each<"to_bytes" | "from_bytes" | "hex" | "fromhex", (...args: unknown[]) => Any> {
  is_integer(): boolean;
  as_integer_ratio(): [number, number];
}

/** A `Date`, as a template sees it. */
export interface Datetime
  extends Marked<"text">,
    Each<"year" | "month" | "day" | "hour" | "minute" | "second" | "microsecond", number>,
    Each<"weekday" | "isoweekday" | "toordinal" | "timestamp", () => number>,
    Each<"isocalendar" | "timetuple" | "time" | "utcoffset" | "tzname", () => Any> {
  readonly tzinfo: Any;
  isoformat(sep?: string, timespec?: string): string;
  ctime(): string;
  strftime(format: string): string;
  date(): Datetime;
  astimezone(zone?: unknown): Datetime;
  replace(...parts: unknown[]): Datetime;
}

/** What `groupby` and `regroup` make. */
export interface Group<K, T> extends Iterable<K | T[]> {
  readonly 0: K;
  readonly 1: T[];
  readonly grouper: K;
  readonly list: T[];
}

/** What Python gives a value that has no fields of its own, and otherwise the value. */
export type Builtins<T> = T extends string
  ? Str
  : T extends Numeric
    ? PythonNumber
    : T extends List
      ? PythonList<Item<T>> & (keyof T extends keyof unknown[] | `${number}` ? unknown : Omit<T, keyof unknown[]>)
      : T extends SetOf<infer Element>
        ? PythonSet<Element>
        : T;

/** Where the method `Name` is looked up. A dict's method comes before its key, unless that holds a function. */
export type Methods<T, Name> = T extends string | Numeric | Nothing | List | SetOf<unknown> | Marked<"text">
  ? Builtins<T>
  : Name extends keyof PythonDict<T>
    ? string extends keyof T
      ? PythonDict<T>
      : NonNullable<T[Name & keyof T]> extends infer Own
        ? [Own] extends [never]
          ? PythonDict<T>
          : [Own] extends [(...args: never[]) => unknown]
            ? T
            : PythonDict<T>
        : never
    : T;

export declare function builtins<T>(owner: T): IsAny<T> extends true ? Any : Known<Builtins<T>>;
export declare function methods<T, Name extends string>(
  owner: T,
  name: Name,
): IsAny<T> extends true ? Any : Known<Methods<T, Name>>;

// Operators. An operand of which nothing is known gives a result of which nothing is known.

type Unless<A, B, Result> = true extends IsAny<A> | IsAny<B> ? Any : Known<Result>;
type Sequence = string | List;
/** The engine's own objects, such as a `timedelta`, have operators of their own. */
type Operand = Numeric | Marked<"text">;

type Addend<A> = Unless<A, 0, A extends string ? string : A extends List ? List : Operand>;
type Sum<A, B> = A extends string ? string : A extends List ? (Item<A> | Item<B>)[] : A extends Numeric ? number : A;
export declare function add<A extends Operand | Sequence, B extends Addend<A>>(
  left: A,
  right: B,
): Unless<A, B, Sum<A, B>>;

type Subtrahend<A> = Unless<
  A,
  0,
  A extends Numeric ? Numeric : A extends Iterable<unknown> ? Iterable<unknown> : Operand
>;
export declare function subtract<A extends Operand | (Iterable<unknown> & object), B extends Subtrahend<A>>(
  left: A,
  right: B,
): Unless<A, B, A extends Numeric ? number : Any>;

type Repeated<T> = T extends string ? string : T extends List ? Item<T>[] : T extends Numeric ? number : Any;
export declare function multiply<
  A extends Operand | Sequence,
  B extends Unless<A, 0, A extends Numeric ? Operand | Sequence : Numeric>,
>(left: A, right: B): Unless<A, B, Repeated<A extends Numeric ? B : A>>;

export declare function modulo<A extends Numeric | string>(
  left: A,
  right: A extends string ? unknown : Numeric,
): Unless<A, 0, Repeated<A>>;
export declare function arithmetic<A extends Operand>(
  left: A,
  right?: Operand,
): Unless<A, 0, A extends Numeric ? number : Any>;

export declare function order<A extends Operand | Sequence | SetOf<unknown>>(
  left: A,
  right: Unless<A, 0, A extends string ? string : A extends Numeric ? Numeric : Defined<object>>,
): boolean;
export declare function contains(item: unknown, container: Collection): boolean;
