import type { Span } from "../../../core/errors/source.ts";
import type { Data } from "../../../core/ir/nodes.ts";
import type { Mode } from "../runtime/context.ts";
import type { Recording } from "../runtime/raw-tags.ts";

type Kind<Type extends string, Fields = unknown> = { readonly type: Type } & Span & Readonly<Fields>;

export interface Name extends Span {
  readonly name: string;
}

/** `user.address.city`. A step may be empty, as in the half-typed `user.`. */
export type Variable = Kind<"Variable", { root: Name; steps: readonly Name[] }>;
export type StringLiteral = Kind<"String", { value: string; isTranslated: boolean }>;
export type Operand = Variable | StringLiteral | Kind<"Number", { value: number | bigint; isFloat: boolean }>;

export interface FilterCall extends Span {
  readonly name: Name;
  /** The name, after that of its library and a dot if the filter is the application's. */
  readonly id: string;
  readonly argument: Operand | undefined;
}

export type Expression = Kind<"Expression", { operand: Operand; filters: readonly FilterCall[] }>;

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in" | "is" | "is not";
export type Condition =
  | Expression
  | Kind<"Not", { operand: Condition }>
  | Kind<"Infix", { operator: Comparison | "and" | "or"; left: Condition; right: Condition }>;

/** `name=value` */
export interface Assignment {
  readonly target: Name;
  readonly value: Expression;
}

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly keywords: readonly Assignment[];
}

export type Body = readonly Node[];
/** The name after `as`, which gets the result in place of the output. */
type Stored = { target: Name | undefined };

export type If = Kind<"If", { branches: readonly { test: Condition; body: Body }[]; otherwise: Body }>;
export type For = Kind<
  "For",
  { targets: readonly Name[]; source: Expression; isReversed: boolean; body: Body; otherwise: Body }
>;
export type Block = Kind<"Block", { name: Name; body: Body }>;
export type PartialDefinition = Kind<"PartialDefinition", { name: Name; isInline: boolean; body: Body }>;
export type Include = Kind<
  "Include",
  { template: Expression; assignments: readonly Assignment[]; isIsolated: boolean }
>;
export type Cycle = Kind<"Cycle", { values: readonly Expression[]; isSilent: boolean } & Stored>;
export type IfChanged = Kind<"IfChanged", { values: readonly Expression[]; body: Body; otherwise: Body }>;
export type Regroup = Kind<"Regroup", { source: Expression; key: Expression; target: Name }>;
export type Translate = Kind<
  "Translate",
  { message: Expression; context: Expression | undefined; isNoop: boolean } & Stored
>;
export type BlockTranslate = Kind<
  "BlockTranslate",
  {
    /** As the catalogue has it: `%(name)s` for a variable, and `%%` for a percent sign. */
    singular: string;
    plural: string | undefined;
    placeholders: readonly Name[];
    assignments: readonly Assignment[];
    count: Assignment | undefined;
    context: Expression | undefined;
  } & Stored
>;
export type Cache = Kind<
  "Cache",
  { timeout: Expression; name: string; varyOn: readonly Expression[]; store: Expression | undefined; body: Body }
>;

/** The operations that are whole tags. Each gets the context, then the node's `constants`, then a list of its `args`. */
export type TagOperation =
  | "availableLanguages"
  | "csrfInput"
  | "currentLanguage"
  | "currentLanguageBidi"
  | "currentTimeZone"
  | "debugText"
  | "languageInfo"
  | "languageInfoList"
  | "lorem"
  | "now"
  | "queryString"
  | "staticFile"
  | "url"
  | "urlPrefix"
  | "widthRatio";

/** A built-in tag that only computes a value. */
export type ValueTag = Kind<
  "ValueTag",
  { operation: TagOperation; constants: readonly Data[]; args: readonly Expression[]; isEscaped: boolean } & Stored
>;

/** One of the application's simple, block or inclusion tags. `id` is as in a `FilterCall`. */
export type LibraryTag = Kind<
  "LibraryTag",
  { id: string; isInclusion: boolean; takesContext: boolean; body: Body | undefined } & Arguments & Stored
>;

/** A tag that the application parses itself, with what it asked of the parser. */
export type RawTag = Kind<
  "RawTag",
  { id: string; recording: Recording; bodies: readonly Body[]; expressions: readonly Expression[] }
>;

export type Node =
  | Kind<"Text", { text: string }>
  | Kind<"Comment", { text: string }>
  | Kind<"Load", { names: readonly Name[] }>
  | Kind<"Output", { value: Expression }>
  | If
  | For
  | Kind<"With", { assignments: readonly Assignment[]; body: Body }>
  | Block
  /** `body` is the rest of the template, of which only the blocks and partials count. */
  | Kind<"Extends", { template: Expression; body: Body }>
  | Include
  | PartialDefinition
  | Kind<"Partial", { name: Name }>
  | Cycle
  | Kind<"NamedCycle", { cycle: Cycle }>
  | Kind<"ResetCycle", { cycle: Cycle }>
  | IfChanged
  | Kind<"FirstOf", { values: readonly Expression[] } & Stored>
  | Regroup
  /** `autoescape`, `language` and the other tags that change a setting for their body. */
  | Kind<"Mode", { mode: Mode; value: Expression | boolean; body: Body }>
  /** `value` reads the output of the body as `var`. */
  | Kind<"Filter", { value: Expression; body: Body }>
  | Kind<"Spaceless", { body: Body }>
  | Translate
  | BlockTranslate
  | Cache
  | ValueTag
  | LibraryTag
  | RawTag;

export type Root = Kind<"Root", { body: Body; comments: readonly (Span & { readonly text: string })[] }>;
