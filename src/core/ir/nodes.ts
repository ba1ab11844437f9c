import type { Span } from "../errors/source.ts";

/**
 * The intermediate form that both back ends run. Lowering has spelt out all of a language's meaning: names have become
 * variables, and truth, reads, escaping and inheritance have become calls of its operations. What is left means what
 * it would in JavaScript.
 */

/** Plain data that can be written into generated code. */
export type Data = string | number | boolean | null | readonly Data[] | { readonly [key: string]: Data };

/** What is known of a value before it runs. A count is a safe integer. */
export type Type = "string" | "boolean" | "count" | "unknown";

/**
 * A function of a language's runtime, with what the back ends may assume about it. Generated code passes one extra
 * argument to a call that has a span.
 */
export interface Operation {
  /** What generated code calls it. */
  readonly name: string;
  readonly run: (...args: never[]) => unknown;
  /** The type of its result. */
  readonly type?: Type | undefined;
  /** It gives a value of this type, and its one argument as it is if that has the type already. */
  readonly coercesTo?: "string" | "boolean" | undefined;
  /** Gives the fast path for these arguments, if they have one. */
  readonly inline?: ((args: readonly Expression[]) => Inliner | undefined) | undefined;
  /** It runs code that may be slow or have effects, so a stream first hands on the output before it. */
  readonly callsOut?: boolean | undefined;
  /** What it links holds state, so each node gets its own. Otherwise nodes with equal arguments share the result. */
  readonly isStateful?: boolean | undefined;
}

export type Operations = Readonly<Record<string, Operation>>;

/** Writes a fast path. Each operand is a name or a constant, and `scratch` is a free variable. */
export type Inliner = (operands: readonly string[], scratch: string) => FastPath;

/** JavaScript for an operation's commonest case. The operation itself is called only where `test` fails. */
export interface FastPath {
  /** Empty if the fast path always applies. */
  readonly test: string;
  readonly result: string;
  /** It can throw, as reading a getter can. */
  readonly mayThrow?: boolean;
  /** The name of another operation that it calls. */
  readonly uses?: string;
}

export interface Variable {
  /** Unique in its template. */
  readonly id: number;
  /** Used by a function nested in the one that declares it. Must be settled before its scope is run or compiled. */
  readonly isCaptured: boolean;
  /** Assigned after such a function has been made. */
  readonly changesWhileCaptured?: boolean;
}

/** How a loop's body uses the loop's position. Must be settled before the loop is run or compiled. */
export interface Cursor {
  /** Holds the object that the loop's `open` gives. The scope around the loop declares it. */
  readonly variable: Variable;
  /** The variable itself is read. Otherwise a back end may do without the object. */
  readonly needsObject: boolean;
  /** Some `LoopField` reads it. */
  readonly hasFields: boolean;
}

type Kind<Name extends string, Fields = unknown> = { readonly kind: Name } & Readonly<Fields>;
/** An error from a node that has a span is reported at that span. */
type Located = { span: Span | undefined };

export type ComparisonOperator = "==" | "!=" | "===" | "!==" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ComparisonOperator | "+" | "-" | "*" | "/" | "%" | "**";

export type Literal = Kind<"literal", { value: string | number | bigint | boolean | null | undefined }>;
export type Call = Kind<"call", { operation: Operation; args: readonly Expression[] } & Located>;
/** Computed once, when the template is linked, by an operation that gets the `Link` and then `args`. */
export type Linked = Kind<"linked", { operation: Operation; args: readonly Data[] }>;
/** A call of a linked function or a lambda. An exact one gets no extra argument, and counts as calling out. */
export type Apply = Kind<"apply", { callee: Expression; args: readonly Expression[]; isExact: boolean } & Located>;
/**
 * A function whose result is `result`, or without one the text that its body writes. One that `streams` has one parameter
 * and is the body of a `Part`: its resumable variant takes a sink too, and gives a task.
 */
export type Lambda = Kind<
  "lambda",
  { params: readonly Variable[]; body: Scope; result: Expression | undefined; streams?: boolean }
>;
/** Gives one of its operands. `truth` tests the left one; without it, JavaScript's truth does. */
export type Logical = Kind<
  "logical",
  { operator: "and" | "or"; left: Expression; right: Expression; truth: Operation | undefined } & Located
>;
export type Binary = Kind<"binary", { operator: BinaryOperator; left: Expression; right: Expression } & Located>;
/** `position` counts from 0. The other two may be promises where the loop walks an async source. */
export type LoopField = Kind<"loopField", { cursor: Cursor; field: "position" | "length" | "isLast" } & Located>;

export type Expression =
  | Literal
  | Call
  | Linked
  | Apply
  | Lambda
  | Logical
  | Binary
  | LoopField
  | Kind<"local", { variable: Variable }>
  /** The context that the template or block runs in. */
  | Kind<"context">
  | Kind<"data", { value: Data }>
  | Kind<"list", { items: readonly Expression[] }>
  | Kind<"element", { list: Expression; index: number }>
  /** Joins strings. */
  | Kind<"join", { parts: readonly Expression[] }>
  | Kind<"not", { operand: Expression }>
  | Kind<"choice", { test: Expression; consequent: Expression; alternate: Expression }>
  | Kind<"assign", { variable: Variable; value: Expression }>
  | Kind<"sequence", { parts: readonly Expression[] }>
  /** The value may be a promise, for which the resumable variant pauses. A local keeps the result. */
  | Kind<"await", { value: Expression } & Located>;

/** Its variables are new, and `undefined`, each time it is entered. */
export type Scope = Kind<"scope", { variables: readonly Variable[]; statements: readonly Statement[] }>;

/** An array is walked by index unless the cursor's object is needed. */
export type For = Kind<
  "for",
  {
    source: Expression;
    /** Gives any other source as an array, or `null` where it has to be opened. */
    toArray: Operation;
    /** Gives a `LoopCursor` over the source. It gets `openArgs` after that. */
    open: Operation;
    openArgs: readonly Expression[];
    cursor: Cursor;
    /** One of the body's variables, set on entry. */
    item: Variable;
    body: Scope;
  } & Located
>;

export interface Branch {
  readonly test: Expression;
  readonly statements: readonly Statement[];
}

export type If = Kind<"if", { branches: readonly Branch[]; otherwise: readonly Statement[] }>;

/** Statements that are lowered only when a back end gets to them. `force` gives them. */
export interface Deferred {
  readonly kind: "deferred";
  statements: readonly Statement[] | (() => readonly Statement[]);
}

export type Statement =
  | Scope
  | For
  | If
  | Deferred
  /** Writes a string. */
  | Kind<"write", { value: Expression }>
  | Kind<"evaluate", { value: Expression }>
  /** Sends the output of its statements to a variable. */
  | Kind<"capture", { into: Variable; statements: readonly Statement[] }>
  /** Runs a `Part`, unless the value is `undefined`. */
  | Kind<"run", { part: Expression } & Located>
  /** Puts what `statements` throw into `error`, and goes on with `handler`. They may write only into a capture. */
  | Kind<"catch", { statements: readonly Statement[]; error: Variable; handler: readonly Statement[] }>
  /** `cleanup` cannot wait. */
  | Kind<"finally", { statements: readonly Statement[]; cleanup: Expression }>
  /** Charges a sandbox's meter for this many steps, and shows it the length of the output. */
  | Kind<"charge", { cost: number } & Located>
  | Kind<"break">
  | Kind<"continue">;

/** The top level of a template, or one block. It sees no variable of any other. */
export interface Procedure {
  readonly scope: Scope;
  /** The length of its source, from which the cost of compiling it is estimated. */
  readonly sourceLength: number;
}

/** What is known of a template without running it. A language may add other plain data. */
export interface Outline {
  readonly blocks: readonly string[];
  /** The top-level names that importing it gives. */
  readonly exports: readonly string[];
  /** Its top level only defines macros and constants, so one import of it can serve every render. */
  readonly isStateless: boolean;
}

/** One template. */
export interface Unit {
  readonly root: Procedure;
  readonly blocks: ReadonlyMap<string, Procedure>;
  readonly outline: Outline;
  /** It is too large to be compiled safely, so it is always interpreted. */
  readonly isOversized?: boolean;
}
