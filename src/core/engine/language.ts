import type { Diagnostic } from "../errors/diagnostics.ts";
import type { Source } from "../errors/source.ts";
import type { Operations, Unit } from "../ir/nodes.ts";
import type { RuntimeLanguage } from "../runtime/template.ts";
import type { Builtin } from "../values/builtin.ts";
import type { RuntimeSettings } from "../values/settings.ts";
import type { Symbols } from "./symbols.ts";

/** All that the engine knows of a template language. `Options` are what an environment has chosen for it. */
export interface Language<Tree = unknown, Table extends Symbols = Symbols, Options = unknown> extends RuntimeLanguage {
  /** With `recovers` it goes on after an error, and gives a tree of the rest. Otherwise it may throw the first. */
  parse(source: Source, options: Options, recovers: boolean): Parsed<Tree>;
  bind(parsed: Parsed<Tree>, options: Options): Table;
  /** Gets only a template without diagnostics. */
  lower(template: Bound<Tree, Table>, options: Options): Unit;
  /** The source as `parse` would rewrite it, for a language that does. */
  preprocess?(source: Source, options: Options): Source;
  /** Plain data that holds all that the lowered form takes from the options. Cached code is keyed by it. */
  fingerprint(options: Options): unknown;
  readonly operations: Operations;
  /** In place of `operations`, where the options add to them. */
  operationsFor?(options: Options): Operations | undefined;
  /** A further name by which to ask whether a template is escaped, where its own ending does not say what it holds. */
  escapedAs?(name: string, options: Options): string | undefined;
  readonly library: Library;
}

/** The type of `contextualEscaping`, which a browser's bundle gives as the option of that name. */
export type ContextualEscaping = (language: never) => object;

export interface Parsed<Tree = unknown> {
  /** What the spans refer to: the template's text, after any rewriting. */
  readonly source: Source;
  readonly tree: Tree;
  readonly diagnostics: readonly Diagnostic[];
}

/** A template that has been parsed and bound. `diagnostics` are the parser's. */
export interface Bound<Tree = unknown, Table extends Symbols = Symbols> extends Parsed<Tree> {
  readonly symbols: Table;
  readonly autoescape: boolean;
}

/** A template as far as it is the same for every back end. */
export interface Lowered<Tree = unknown, Table extends Symbols = Symbols> extends Bound<Tree, Table> {
  readonly unit: Unit;
}

/** What every environment of a language starts with. */
export interface Library {
  readonly filters: ReadonlyMap<string, Builtin>;
  readonly tests: ReadonlyMap<string, Builtin>;
  readonly globals: ReadonlyMap<string, unknown>;
  readonly findMember?: RuntimeSettings["findMember"];
  readonly markupMethods?: RuntimeSettings["markupMethods"];
  readonly memberHint?: RuntimeSettings["memberHint"];
}
