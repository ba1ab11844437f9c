import type { Bound } from "../../core/engine/language.ts";
import type { Symbols } from "../../core/engine/symbols.ts";
import type { Span } from "../../core/errors/source.ts";
import type { BuiltinKind } from "../../core/values/callable.ts";
import type { LanguageHelp } from "./language-help.ts";
import type { ScopeKind } from "./scopes.ts";
import type { Tag, TagSpan } from "./tags.ts";

/** The names that a template can use, apart from variables. */
export interface Vocabulary {
  readonly tags: Iterable<string>;
  readonly filters: Iterable<string>;
  /** What `{% load %}` takes. */
  readonly libraries?: Iterable<string>;
}

/** All that the editor's queries need to know of one environment's language, besides its symbols. */
export interface Adapter {
  readonly help: LanguageHelp;
  /** Those of any expression. */
  readonly keywords: readonly string[];
  /** By tag, the further words that it takes. */
  readonly tagKeywords: Readonly<Record<string, readonly string[]>>;
  /** The tags whose body is plain text. */
  readonly opaqueTags: readonly string[];
  /** What a block may be called. */
  readonly blockName: RegExp;
  tagsOf(template: Bound): TagSpan[];
  /** What can be used after these tags. */
  vocabulary(before: readonly Tag[]): Vocabulary;
  /** Whether the block of this tag sees the variables of the loops around it. */
  seesLocals(block: Tag): boolean;
  readonly scoping: Scoping;
  /** Filters and tests take keyword arguments, as functions do. */
  readonly filtersTakeKeywords?: boolean;
  /** The filters that take the name of a filter or test, and where. */
  readonly delegates?: ReadonlyMap<string, readonly [kind: BuiltinKind, position: number]>;
}

/** Where a language's names reach otherwise than in Jinja. A rename has to know, or it could change a render. */
export interface Scoping {
  /** A macro shows its own name when it is printed. */
  readonly macrosShowNames?: boolean;
  /** A macro sees only the context, and one that a block declares goes there too. */
  readonly macrosSeeOnlyContext?: boolean;
  /** The parent's block sees the variables around the call of `super`. */
  readonly superSeesLocals?: boolean;
  /** Only the blocks of a child run, and they see no top level but the eldest ancestor's. */
  readonly skipsTopLevelOfChild?: boolean;
  /** A loop's `else` and a parameter's default may run before the names of their scope have values. */
  readonly bindsInOrder?: boolean;
  /** A variable's name may not start with an underscore. */
  readonly refusesUnderscore?: boolean;
  /** What `writesThrough` finds can change even the application's data. */
  readonly changesData?: boolean;
  /** Whether this tag's assignment changes a variable of the same name further out. `isImported` is with context. */
  writesThrough?(tag: string, scope: ScopeKind, isImported: () => boolean): boolean;
  /** The tags, by name or by place, that read variables without naming them and may read one of these. */
  contextReaders?(symbols: Symbols, names: readonly unknown[]): (string | Span)[];
}
