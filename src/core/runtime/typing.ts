import type { Markup } from "../values/markup.ts";

/** How the declarations that `jingu types` writes become the types of a render's arguments. There is no code here. */

/** The variables of each template, by its name. The file that `jingu types` writes fills it. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface Templates {}

/** For each template, the variables of each block that it has or inherits. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface TemplateBlocks {}

/** The application's globals, for typed templates. The application fills it. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface TemplateGlobals {}

/** The application's filters, each as the function that it adds. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface TemplateFilters {}

/** The application's tests, each as the function that it adds. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface TemplateTests {}

/** The application's routes. Once it is filled, `url_for` takes no other name. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled from another file
export interface TemplateRoutes {}

/** Marks variables whose types a template has declared, so that nothing else will do. */
export interface Exact {
  readonly "~exact"?: never;
}

/** The names that views supply themselves. */
export type SuppliedName =
  "config" | "csrf_input" | "csrf_token" | "g" | "get_flashed_messages" | "request" | "session" | "url_for";

/** A value, or a function that gives it, as Django reads either. */
export type Lazy<Value> = Value | (() => Value);

/** All that will do where `Declared` is declared. Promises do in the async modes. */
type Accepted<Declared, IsAsync> = unknown extends Declared
  ? unknown
  : Settled<Declared, IsAsync> | (IsAsync extends true ? PromiseLike<Settled<Declared, IsAsync>> : never);

type Settled<Declared, IsAsync> = Declared extends null
  ? null | undefined | false | 0 | ""
  : Declared extends string
    ? Declared | Markup
    : Declared extends Date | readonly unknown[]
      ? Declared
      : Declared extends (...args: infer Args) => infer Result
        ? ((...args: Args) => Accepted<Result, IsAsync>) & Besides<Declared, never, IsAsync>
        : Declared extends ReadonlyMap<unknown, infer Value>
          ? Dict<Accepted<Value, IsAsync>>
          : Declared extends Iterable<infer Item>
            ? Loop<Accepted<Item, IsAsync>, IsAsync> & Besides<Declared, typeof Symbol.iterator, IsAsync>
            : Declared extends object
              ? Struct<Declared, IsAsync> | (Empty extends Declared ? string | number | bigint | boolean : never)
              : Declared;

type Empty = Record<never, never>;

type Fields<Declared, IsAsync> = { readonly [Name in keyof Declared]: Accepted<Declared[Name], IsAsync> };

/** The first choice takes interfaces and classes, which have no index signature. The second takes a literal with more fields. */
type Struct<Declared, IsAsync> =
  | (Fields<Declared, IsAsync> & object)
  | Fields<Declared & { readonly [name: string]: unknown }, IsAsync>
  | ReadonlyMap<unknown, unknown>;

/** The fields that a function or a list must also have. */
type Besides<Declared, Own extends PropertyKey, IsAsync> = keyof Declared extends Own
  ? unknown
  : Fields<Omit<Declared, Own>, IsAsync>;

/** TypeScript cannot tell the values of an interface, so any object will do that is no list and no promise. */
type Dict<Value> =
  ReadonlyMap<unknown, Value> | { readonly [key: string]: Value } | NoList | { readonly items: object };

type NoList = object & { readonly [Symbol.iterator]?: never; readonly then?: never };

/** A loop over a dict gives its keys. Arrays are named so that an error tells what is wrong with their items. */
type Loop<Item, IsAsync> =
  | readonly Item[]
  | Iterable<Item>
  | ReadonlyMap<Item, unknown>
  | (IsAsync extends true ? AsyncIterable<Item> : never)
  | (string extends Item ? Dict<unknown> | Markup : never);

/** The arguments of a render, of which the variables may be left out only if none is required. */
export type RenderArguments<Declared, IsAsync, Rest extends unknown[]> = Empty extends Declared
  ? [variables?: Data<Declared, IsAsync> | undefined, ...Rest]
  : [variables: Data<Declared, IsAsync>, ...Rest];

type Data<Declared, IsAsync> = Declared extends unknown
  ? [keyof Declared] extends [never]
    ? object
    : keyof Exact extends keyof Declared
      ? Open<ExactFields<Omit<Declared, keyof Exact>, IsAsync>>
      : Struct<Declared, IsAsync>
  : never;

type ExactFields<Declared, IsAsync> = { readonly [Name in keyof Declared]: Given<Declared[Name], IsAsync> };

type Given<Value, IsAsync> =
  | Value
  | (string extends Value ? Markup : never)
  | (IsAsync extends true
      ? PromiseLike<Value> | (Value extends readonly (infer Item)[] ? AsyncIterable<Item> : never)
      : never);

/** As in `Struct`. */
type Open<Known> = (Known & object) | (Known & { readonly [name: string]: unknown });

export type TemplateName = keyof Templates & string;

/** A relative name or a path, whose template depends on where it is used, or a part of a template. */
type IndirectName = `${"./" | "../" | "/"}${string}` | `${TemplateName}#${string}`;

/** A name is wrong if it is written out, and not `string` or a pattern, and is none of those `Known`. */
type Outcome<Name, Known> = Name extends Known
  ? "fine"
  : Empty extends Record<Name & string, 1>
    ? "fine"
    : Name extends string
      ? "wrong"
      : "fine";

/**
 * `Name`, unless it is wrong. Then it is the `Choices`, for the error to list. The first branch is only for inference
 * to find `Name`. The look-up, unlike a plain condition, also takes a caller's own type parameter.
 */
type Checked<Name, Known, Choices = Known> = [Outcome<Name, Known>] extends [never]
  ? Name
  : { fine: Name; wrong: Choices }[Outcome<Name, Known>];

/** `Name`, unless it is written out. */
export type OpenName<Name> = Checked<Name, never>;

export type KnownName<Name, Others = never> = [TemplateName] extends [never]
  ? Name
  : Checked<Name, TemplateName | IndirectName | Others, TemplateName>;

export type KnownRoute<Name> = [keyof TemplateRoutes] extends [never]
  ? Name
  : Checked<Name, keyof TemplateRoutes | "static">;

/** What is declared for this template. For a name that may be one of several, what any one of them needs will do. */
export type VariablesOf<Name> = Name extends keyof Templates ? Templates[Name] : object;

export type BlocksOf<Name> = Name extends keyof TemplateBlocks ? TemplateBlocks[Name] : AnyBlocks;

export interface AnyBlocks {
  readonly [name: string]: object;
}

export type BlockName<Blocks> = Blocks extends unknown ? keyof Blocks & string : never;

/** As `KnownName`, for one block or a list of them. */
export type KnownBlocks<Blocks, Block> =
  Checked<Block, BlockName<Blocks>> | readonly Checked<Block, BlockName<Blocks>>[];

export type BlockVariables<Blocks, Block> = Blocks extends unknown
  ? Block extends keyof Blocks
    ? Blocks[Block]
    : object
  : never;

/** What these blocks of a template need, or with none the whole of it. */
export type PartVariables<Name, Block> = [Block] extends [never]
  ? VariablesOf<Name>
  : BlockVariables<BlocksOf<Name>, Block>;

/** Options whose `blocks` are those of this template. */
export type WithBlocks<Options, Name, Block> = Omit<Options, "blocks"> & {
  readonly blocks?: KnownBlocks<BlocksOf<Name>, Block> | undefined;
};
