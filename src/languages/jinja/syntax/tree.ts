import type { Span } from "../../../core/errors/source.ts";
import type { Token } from "./tokens.ts";

/** The syntax tree. Every node has a `type` and the `start` and `end` of its text. */

type NodeOf<Type extends string, Fields = unknown> = Span & { readonly type: Type } & Readonly<Fields>;

/** The parser gives every name its span. A node that an extension has made may lack one. */
type Named = { name: string; nameSpan?: Span };

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

export interface Keyword extends Span {
  readonly name: string;
  readonly value: Expression;
}

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly keywords: readonly Keyword[];
  /** After `*`. */
  readonly spread: Expression | null;
  /** After `**`. */
  readonly spreadKeywords: Expression | null;
}

/** A filter or test with its arguments. The span runs from its name to their end. */
export interface BuiltinCall extends Span {
  readonly name: string;
  readonly args: Arguments;
}

export interface Pair {
  readonly key: Expression;
  readonly value: Expression;
}

export interface Comparison {
  readonly operator: CompareOperator;
  readonly operand: Expression;
}

/** One `for` of a comprehension, with the `if`s after it. */
export interface Clause {
  readonly target: Target;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}

/** A string, an int, a bool or `none`. */
export type Constant = NodeOf<"Constant", { value: string | number | bigint | boolean | null }>;
export type FloatLiteral = NodeOf<"Float", { value: number }>;
export type Name = NodeOf<"Name", { name: string }>;
export type TupleLiteral = NodeOf<"Tuple", { items: readonly Expression[] }>;
export type ListLiteral = NodeOf<"List", { items: readonly Expression[] }>;
export type DictLiteral = NodeOf<"Dict", { pairs: readonly Pair[] }>;
export type Attribute = NodeOf<"Attribute", { object: Expression } & Named>;
export type Item = NodeOf<"Item", { object: Expression; key: Expression }>;
export type Slice = NodeOf<
  "Slice",
  { object: Expression; from: Expression | null; to: Expression | null; step: Expression | null }
>;
export type Call = NodeOf<"Call", { callee: Expression; args: Arguments }>;
export type Filter = NodeOf<"Filter", { value: Expression; filter: BuiltinCall }>;
export type Test = NodeOf<"Test", { value: Expression; test: BuiltinCall; negated: boolean }>;
export type Unary = NodeOf<"Unary", { operator: "-" | "+" | "not"; operand: Expression }>;
export type Binary = NodeOf<"Binary", { operator: BinaryOperator; left: Expression; right: Expression }>;
export type Logical = NodeOf<"Logical", { operator: "and" | "or"; left: Expression; right: Expression }>;
export type Concat = NodeOf<"Concat", { parts: readonly Expression[] }>;
export type Compare = NodeOf<"Compare", { first: Expression; rest: readonly Comparison[] }>;
export type Conditional = NodeOf<
  "Conditional",
  { test: Expression; consequent: Expression; alternate: Expression | null }
>;
export type ArrowFunction = NodeOf<"Arrow", { params: readonly Name[]; body: Expression }>;
/** Makes a dict if it has a `key`, and otherwise a list. */
export type Comprehension = NodeOf<
  "Comprehension",
  { key: Expression | null; value: Expression; clauses: readonly Clause[] }
>;
/** A property or method of an extension. Only extensions make this node. */
export type ExtensionMember = NodeOf<"ExtensionMember", { extension: string; name: string }>;
/** The context with the local variables, as an application function sees it. Only extensions make this node. */
export type ContextReference = NodeOf<"ContextReference">;
/** The value as `Markup` where autoescaping is on, and otherwise unchanged. Only extensions make this node. */
export type MarkSafe = NodeOf<"MarkSafe", { value: Expression }>;

/** A node that has a value. */
export type Expression =
  | Constant
  | FloatLiteral
  | Name
  | TupleLiteral
  | ListLiteral
  | DictLiteral
  | Attribute
  | Item
  | Slice
  | Call
  | Filter
  | Test
  | Unary
  | Binary
  | Logical
  | Concat
  | Compare
  | Conditional
  | ArrowFunction
  | Comprehension
  | ExtensionMember
  | ContextReference
  | MarkSafe;

export type NameTarget = NodeOf<"NameTarget", { name: string }>;
export type TupleTarget = NodeOf<"TupleTarget", { items: readonly Target[] }>;
export type NamespaceTarget = NodeOf<"NamespaceTarget", { namespace: Name; name: string }>;

/** What can be assigned to. */
export type Target = NameTarget | TupleTarget | NamespaceTarget;

export interface Parameter extends Span {
  readonly name: string;
  readonly default: Expression | null;
}

/** Its `name` has `_` for each `-`. Text is a constant, and a name alone the constant `true`. */
export interface ComponentArgument extends Keyword {
  readonly nameSpan: Span;
  readonly form: "text" | "name" | "braces" | "colon";
}

/** An entry of a component's `{#def #}`. */
export interface ComponentParameter extends Parameter {
  readonly isRequired: boolean;
}

export interface Branch {
  readonly test: Expression;
  readonly body: Body;
}

export interface Assignment {
  readonly target: Target;
  readonly value: Expression;
}

export interface ImportedName extends Span {
  readonly name: string;
  readonly alias: string;
  readonly aliasSpan?: Span;
}

/** The statements of a template, or of a tag that has an end tag. */
export type Body = readonly Statement[];

export type Text = NodeOf<"Text", { text: string }>;
export type Output = NodeOf<"Output", { value: Expression }>;
export type If = NodeOf<"If", { branches: readonly Branch[]; otherwise: Body }>;
export type For = NodeOf<
  "For",
  { target: Target; iterable: Expression; test: Expression | null; recursive: boolean; body: Body; otherwise: Body }
>;
export type Assign = NodeOf<"Assign", Assignment>;
export type AssignBlock = NodeOf<"AssignBlock", { target: Target; filters: readonly BuiltinCall[]; body: Body }>;
export type With = NodeOf<"With", { bindings: readonly Assignment[]; body: Body }>;
export type Macro = NodeOf<"Macro", Named & { params: readonly Parameter[]; body: Body }>;
export type CallBlock = NodeOf<"CallBlock", { call: Call; params: readonly Parameter[]; body: Body }>;
export type FilterBlock = NodeOf<"FilterBlock", { filters: readonly BuiltinCall[]; body: Body }>;
export type Autoescape = NodeOf<"Autoescape", { enabled: Expression; body: Body }>;
export type Extends = NodeOf<"Extends", { template: Expression }>;
export type Block = NodeOf<"Block", Named & { scoped: boolean; required: boolean; body: Body }>;
export type Include = NodeOf<"Include", { template: Expression; ignoreMissing: boolean; withContext: boolean }>;
export type Import = NodeOf<"Import", { template: Expression; alias: string; aliasSpan?: Span; withContext: boolean }>;
export type FromImport = NodeOf<
  "FromImport",
  { template: Expression; names: readonly ImportedName[]; withContext: boolean }
>;
/** `<Name …>body</Name>`. `template` lists the files that it may be in, and the body sees the variable `_slot`. */
export type Component = NodeOf<
  "Component",
  { name: string; nameSpan: Span; template: ListLiteral; args: readonly ComponentArgument[]; body: Body }
>;
export type Do = NodeOf<"Do", { value: Expression }>;
export type LoopControl = NodeOf<"Break"> | NodeOf<"Continue">;

/** A node for text, an output or a tag. */
export type Statement =
  | Text
  | Output
  | If
  | For
  | Assign
  | AssignBlock
  | With
  | Macro
  | CallBlock
  | FilterBlock
  | Autoescape
  | Extends
  | Block
  | Include
  | Import
  | FromImport
  | Component
  | Do
  | LoopControl;

/**
 * A whole template. `tokens` keeps what the nodes leave out: comments, `raw` tags and whitespace marks. Only the file of
 * a component has `params`.
 */
export type Root = NodeOf<"Root", { body: Body; tokens: readonly Token[]; params?: readonly ComponentParameter[] }>;

/** Any node of the syntax tree. Its `type` says which. */
export type Node = Root | Statement | Expression | Target;
