import { byStart } from "../errors/diagnostics.ts";
import { TemplateAssertionError } from "../errors/errors.ts";
import type { Source } from "../errors/source.ts";
import { closeTrace, syntaxError } from "../errors/trace.ts";
import type { Operations } from "../ir/nodes.ts";
import { type AutoescapeRule, escapesByDefault } from "./autoescape.ts";
import type { Bound, Language, Lowered, Parsed } from "./language.ts";
import { isKnown, type KnownBuiltins, type Symbols, unknownUse } from "./symbols.ts";

/** What a front end asks of its environment. */
export interface FrontEndSettings<Options> {
  readonly autoescape: boolean | AutoescapeRule | undefined;
  readonly builtins: KnownBuiltins;
  /** Asked for each template, since an environment can still get extensions. */
  options(): Options;
}

/** Takes an environment's templates from text to the intermediate form. */
export class FrontEnd<Tree = unknown, Table extends Symbols = Symbols, Options = unknown> {
  readonly language: Language<Tree, Table, Options>;
  readonly #settings: FrontEndSettings<Options>;

  constructor(language: Language<Tree, Table, Options>, settings: FrontEndSettings<Options>) {
    this.language = language;
    this.#settings = settings;
  }

  get options(): Options {
    return this.#settings.options();
  }

  escapes(name: string | undefined): boolean {
    const rule = this.#settings.autoescape ?? escapesByDefault;
    if (typeof rule !== "function") return Boolean(rule);
    const other = name && this.language.escapedAs?.(name, this.#settings.options());
    return Boolean(rule(name) || (other && rule(other)));
  }

  /** Those that lowered templates may call. */
  get operations(): Operations {
    return this.language.operationsFor?.(this.#settings.options()) ?? this.language.operations;
  }

  preprocess(source: Source): Source {
    return this.language.preprocess?.(requireText(source), this.#settings.options()) ?? source;
  }

  /** All that the lowered form of a template depends on, besides its name and text. */
  fingerprint(): unknown {
    return [this.language.id, this.language.fingerprint(this.#settings.options())];
  }

  /** Throws the first syntax error. */
  parse(source: Source): Parsed<Tree> {
    const parsed = this.language.parse(requireText(source), this.#settings.options(), false);
    const [first] = parsed.diagnostics;
    if (first) throw syntaxError(first.message, parsed.source, first);
    return parsed;
  }

  /** For tools: a tree and symbols for any text, with every diagnostic. */
  inspect(source: Source): Bound<Tree, Table> {
    return this.#bind(this.language.parse(requireText(source), this.#settings.options(), true));
  }

  /** Throws the first error. */
  lower(parsed: Parsed<Tree>): Lowered<Tree, Table> {
    try {
      const bound = this.#bind(parsed);
      this.#check(bound);
      return { ...bound, unit: this.language.lower(bound, this.#settings.options()) };
    } catch (error) {
      // An extension can build a tree that is deeper than the parser would allow.
      throw closeTrace(error);
    }
  }

  #bind(parsed: Parsed<Tree>): Bound<Tree, Table> {
    const symbols = this.language.bind(parsed, this.#settings.options());
    return { ...parsed, symbols, autoescape: this.escapes(parsed.source.name) };
  }

  #check({ source, symbols }: Bound): void {
    const known = this.#settings.builtins;
    const unknowns = symbols.builtins.filter((use) => use.isRequired && !isKnown(use, known));
    const [unknown] = unknowns.sort((a, b) => byStart(a.span, b.span));
    let [first] = symbols.diagnostics;
    if (unknown && !(first && first.start <= unknown.span.start)) first = unknownUse(unknown, known);
    if (first) throw syntaxError(first.message, source, first, TemplateAssertionError);
  }
}

function requireText(source: Source): Source {
  if (typeof source.text === "string") return source;
  throw new TypeError(`a template's source must be a string, not ${typeof source.text}`);
}
