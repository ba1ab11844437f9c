import { type Diagnostic, diagnostic } from "../errors/diagnostics.ts";
import type { Span } from "../errors/source.ts";
import { type BuiltinKind, unknownBuiltin } from "../values/callable.ts";

/** What binding finds out about one template, in terms that fit every language. Lists are in the order of the text, unless they say otherwise. */
export interface Symbols {
  /** Why the template cannot be compiled, though it parses. */
  readonly diagnostics: readonly Diagnostic[];
  /** The scope of the top level. */
  readonly root: Scope;
  /** The names that it may look up in its context. */
  readonly contextNames: ReadonlySet<string>;
  readonly blocks: ReadonlyMap<string, BlockSymbol>;
  /** The names that importing it gives. */
  readonly exports: readonly string[];
  readonly dependencies: readonly Dependency[];
  /** In any order. */
  readonly builtins: readonly BuiltinUse[];
  /** Each read of a name. Only tools ask, so it is worked out on demand. */
  references(): Reference[];
  /** The parts of the top level that run ahead of a block which is rendered alone. */
  declarations(): Span[];
}

export interface Scope {
  readonly span: Span;
  /** The scope whose names this one sees. */
  readonly outer: Scope | undefined;
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly children: ReadonlyMap<unknown, Scope>;
}

/** `context` is a name that the template only reads, and `implicit` one that the language provides, such as `loop`. */
export type BindingKind = "context" | "implicit" | "variable" | "parameter" | "macro" | "import";

/** What a name stands for in one scope. */
export interface Binding {
  readonly name: string;
  readonly kind: BindingKind;
  /** Each place where the name is written to bind it. */
  readonly definitions: readonly Span[];
  /** The binding whose value it has until it is assigned. */
  readonly initial: Binding | undefined;
}

export interface Reference {
  readonly span: Span;
  readonly binding: Binding;
}

export interface BlockSymbol {
  /** The whole block. */
  readonly span: Span;
  readonly nameSpan: Span;
}

/** A tag that reaches another template. */
export interface Dependency {
  readonly kind: "extends" | "include" | "import" | "component";
  /** The expression that names the template. */
  readonly span: Span;
  /**
   * What that expression may come to. Each choice is a list of names, of which the first that exists is taken, with
   * `undefined` for one that is known only at run time.
   */
  readonly choices: readonly (readonly (string | undefined)[])[];
  /** A missing template is no error. */
  readonly isOptional: boolean;
}

/** A use of a filter or test. */
export interface BuiltinUse {
  readonly kind: BuiltinKind;
  readonly name: string;
  /** From the name to the end of the arguments. */
  readonly span: Span;
  /** The template does not compile without it. Otherwise an unknown one fails only when it is reached. */
  readonly isRequired: boolean;
}

export interface KnownBuiltins {
  readonly filters: ReadonlyMap<string, unknown>;
  readonly tests: ReadonlyMap<string, unknown>;
}

export function isKnown({ kind, name }: Pick<BuiltinUse, "kind" | "name">, known: KnownBuiltins): boolean {
  return (kind === "filter" ? known.filters : known.tests).has(name);
}

export function unknownUse({ kind, name, span }: Omit<BuiltinUse, "isRequired">, known: KnownBuiltins): Diagnostic {
  const names = kind === "filter" ? known.filters : known.tests;
  return diagnostic(`unknown-${kind}`, unknownBuiltin(kind, name, names.keys()), span);
}
