import type { EnvironmentRuntime } from "../../engine/environment-runtime.ts";
import { TemplateAssertionError } from "../../errors/errors.ts";
import { type Source, splitLines } from "../../errors/source.ts";
import { syntaxError } from "../../errors/trace.ts";
import type { Unit } from "../../ir/nodes.ts";
import { isPythonMemberName } from "../../python/methods/index.ts";
import { findFaults } from "./bind/faults.ts";
import type { Extension } from "./extensions/extension.ts";
import { lower } from "./lower/lower.ts";
import { tokenize } from "./syntax/lexer.ts";
import { DEFAULT_SYNTAX, type SyntaxOptions } from "./syntax/options.ts";
import { parse } from "./syntax/parse.ts";
import type { Dialect } from "./syntax/parser.ts";
import { CORE_TAGS } from "./syntax/tags.ts";
import type { Token } from "./syntax/tokens.ts";
import type { Root } from "./syntax/tree.ts";

export interface NumberedToken extends Token {
  readonly lineno: number;
}

/** A tree, with the text that its spans refer to: the template's, as the extensions have rewritten it. */
export interface Parsed {
  readonly source: Source;
  readonly tree: Root;
}

/** What an environment tells the precompiler of one template. */
export interface Analysed extends Parsed {
  readonly autoescape: boolean;
  readonly unit: Unit;
}

/** No template can spell this name. */
export const RESULT = "the result";

/** Takes an environment's templates from text to the intermediate form. */
export class FrontEnd {
  readonly syntax: SyntaxOptions;
  readonly #runtime: EnvironmentRuntime;
  #extensions: readonly Extension[] = [];
  #dialect: Dialect = { tags: CORE_TAGS, features: new Set() };

  constructor(syntax: SyntaxOptions, runtime: EnvironmentRuntime) {
    this.syntax = syntax;
    this.#runtime = runtime;
  }

  /** To be called whenever the application has another extension. */
  takeInExtensions(): void {
    this.#extensions = [...this.#runtime.extensions.values()].sort((a, b) => a.priority - b.priority);
    const tags = new Map(CORE_TAGS);
    for (const extension of this.#extensions) {
      for (const tag of extension.tags) if (!CORE_TAGS.has(tag)) tags.set(tag, (parser) => extension.parse(parser));
    }
    this.#dialect = { tags, features: new Set(this.#extensions.flatMap(({ features }) => features)) };
  }

  preprocess(source: Source): Source {
    const { name, filename } = source;
    if (typeof source.text !== "string")
      throw new TypeError(`a template's source must be a string, not ${typeof source.text}`);
    this.#runtime.sandbox?.checkSource(source);
    const text = this.#extensions.reduce((text, extension) => extension.preprocess(text, name, filename), source.text);
    return { text, name, filename };
  }

  lex(source: Source): NumberedToken[] {
    let [lineno, counted] = [1, 0];
    const tokens = tokenize(source.text, this.syntax).filter(({ type }) => type !== "eof");
    return tokens.map((token) => {
      if (token.type === "invalid") throw syntaxError(token.value, source, token);
      lineno += splitLines(source.text.slice(counted, token.start)).length - 1;
      counted = token.start;
      return Object.assign(token, { lineno });
    });
  }

  parse(written: Source): Parsed {
    const source = this.preprocess(written);
    const filter = (tokens: readonly Token[]): readonly Token[] =>
      this.#extensions.reduce((rest, extension) => [...extension.filterStream(rest)], tokens);
    return { source, tree: parse(source, tokenize(source.text, this.syntax), this.#dialect, filter) };
  }

  /** A template that assigns the expression to `RESULT`. */
  parseExpression(expression: string): Parsed {
    const source = { text: `{{ ${expression} }}` };
    this.#runtime.sandbox?.checkSource(source);
    const tree = parse(source, tokenize(source.text, DEFAULT_SYNTAX), this.#dialect);
    const [output, extra] = tree.body;
    if (output?.type !== "Output" || extra)
      throw syntaxError("there is more after the expression", source, extra ?? tree);
    const { start, end, value } = output;
    const target = { type: "NameTarget", name: RESULT, start, end } as const;
    return { source, tree: { ...tree, body: [{ type: "Assign", target, value, start, end }] } };
  }

  lower({ source, tree }: Parsed, autoescape: boolean): Unit {
    const runtime = this.#runtime;
    const [fault] = findFaults(tree, runtime);
    if (fault) throw syntaxError(fault.reason, source, fault.span, TemplateAssertionError);
    const [finalizes, isGuarded] = [runtime.finalize !== undefined, runtime.sandbox !== undefined];
    const checkSize = (nodes: number): void => runtime.sandbox?.checkSize(source, nodes);
    return lower(tree, { autoescape, finalizes, isGuarded, checkSize, isMethodName: isPythonMemberName });
  }

  /** All that the intermediate form of a template depends on, besides its text. */
  fingerprint(): unknown {
    const extensions = this.#extensions.map((extension) => [extension.identifier, extension.fingerprint()]);
    return [this.syntax, extensions, this.#runtime.finalize !== undefined, this.#runtime.sandbox !== undefined];
  }
}
