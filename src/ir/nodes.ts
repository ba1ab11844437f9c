import type { Span } from "../errors/source.ts";
import type * as operations from "../languages/jinja/runtime/operations.ts";
import type { Outline } from "../runtime/program.ts";

/**
 * The intermediate form that both back ends take. All of Jinja's meaning is spelt out in it: names have become
 * variables, and operators, escaping and inheritance have become calls of the runtime's operations. What is left
 * means what it would in JavaScript.
 */

export type OperationName = keyof typeof operations;

/** Plain data that can be written into generated code. */
export type Data = string | number | boolean | null | readonly Data[] | { readonly [key: string]: Data };

export interface Variable {
  /** Unique in its template. */
  readonly id: number;
  /** Read by a function nested in the one that declares it. */
  isCaptured: boolean;
  /** Assigned after such a function has been made. */
  changesWhileCaptured?: boolean;
}

/** The cursor of one `for`. */
export interface Cursor {
  /** Holds the `Loop` object. */
  readonly variable: Variable;
  /** Unless this is set, only `LoopField`s read the cursor, and a back end may do without the object. */
  needsObject: boolean;
  /** Some `LoopField` reads it. */
  hasFields: boolean;
}

export type LoopFieldName = "index" | "index0" | "first" | "last" | "length" | "revindex" | "revindex0";

type Kind<Name extends string, Fields = unknown> = { readonly kind: Name } & Readonly<Fields>;

/** An error from a step that has a span is reported at that span. */
type Located = { span: Span | undefined };

export type Literal = Kind<"literal", { value: string | number | bigint | boolean | null | undefined }>;
export type Local = Kind<"local", { variable: Variable }>;
export type Operation = Kind<"operation", { name: OperationName; args: readonly Value[] } & Located>;
/**
 * `object.name`. A quiet read gives JavaScript's `undefined` for what is missing, and so allocates nothing. Its name is
 * never that of one of Python's methods.
 */
export type Read = Kind<"read", { object: Value; name: string; isQuiet: boolean } & Located>;
/** A function whose result is `result`, or without one the text that its body writes. */
export type Lambda = Kind<"lambda", { params: readonly Variable[]; body: Scope; result: Value | undefined }>;
/** Made once, when the template is linked, by an operation that also gets the `Link`. */
export type Linked = Kind<"linked", { name: OperationName; args: readonly Data[] }>;
/** A plain call of a linked function or a lambda. An exact one must get no argument but its own. */
export type Apply = Kind<"apply", { callee: Value; args: readonly Value[]; isExact: boolean } & Located>;
export type Logical = Kind<"logical", { operator: "and" | "or"; left: Value; right: Value } & Located>;

export type Value =
  | Literal
  | Local
  | Operation
  | Read
  | Lambda
  | Linked
  | Apply
  | Logical
  | Kind<"context">
  | Kind<"data", { value: Data }>
  | Kind<"list", { items: readonly Value[] }>
  | Kind<"element", { list: Value; index: number }>
  /** Joins values that are strings. */
  | Kind<"join", { parts: readonly Value[] }>
  /** These two go by JavaScript's truth, where `logical` goes by Python's. */
  | Kind<"not", { operand: Value }>
  | Kind<"choice", { test: Value; consequent: Value; alternate: Value }>
  | Kind<"isUnset", { operand: Value }>
  | Kind<"assign", { variable: Variable; value: Value }>
  | Kind<"sequence", { steps: readonly Value[] }>
  /** The value may be a promise, for which the resumable variant pauses. A local keeps the result. */
  | Kind<"await", { value: Value } & Located>
  | Kind<"loopField", { cursor: Cursor; field: LoopFieldName } & Located>;

/** Its variables are new, and unset, each time it is entered. */
export type Scope = Kind<"scope", { variables: readonly Variable[]; steps: readonly Step[] }>;

export type For = Kind<
  "for",
  {
    source: Value;
    /** Further arguments for `openLoop`. */
    recursion: readonly Value[];
    cursor: Cursor;
    /** One of the body's variables, set on entry. */
    item: Variable;
    /** Each item is unpacked at once and is not otherwise seen. */
    unpacks: boolean;
    body: Scope;
  } & Located
>;

export interface Case {
  readonly test: Value;
  readonly steps: readonly Step[];
}

export type Step =
  | Scope
  | For
  /** Writes a string. */
  | Kind<"write", { value: Value }>
  | Kind<"evaluate", { value: Value }>
  | Kind<"if", { cases: readonly Case[]; otherwise: readonly Step[] }>
  /** Sends the output of its steps to a variable. */
  | Kind<"capture", { into: Variable; steps: readonly Step[] }>
  /** Runs a `Part`, unless the value is `undefined`. */
  | Kind<"run", { part: Value } & Located>
  | Kind<"finally", { steps: readonly Step[]; cleanup: Value }>
  /** Charges a sandbox's meter for this many steps, and shows it the length of the output. */
  | Kind<"charge", { cost: number } & Located>
  | Kind<"break">
  | Kind<"continue">;

/** One template. */
export interface Unit {
  readonly root: Scope;
  readonly blocks: ReadonlyMap<string, Scope>;
  readonly outline: Outline;
  /** Every attribute of an application's object has to pass a sandbox's guard. */
  readonly isGuarded: boolean;
  /** In nodes, as a sandbox counts them. Elsewhere it is 0. */
  readonly size: number;
  /** The names that it looks up in its context. */
  readonly contextNames: ReadonlySet<string>;
}
