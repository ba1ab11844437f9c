import type { Parsed } from "../../../core/engine/language.ts";
import type { FunctionOptions } from "../../../core/engine/options.ts";
import type { Source } from "../../../core/errors/source.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import { StrictChainableUndefined } from "../../../core/values/undefined.ts";
import type { CompiledTemplate, Environment } from "../../../languages/jinja/environment.ts";
import type { JinjaOptions } from "../../../languages/jinja/language.ts";
import type { EnvironmentOptions } from "../../../languages/jinja/options.ts";
import { parse } from "../../../languages/jinja/syntax/parse.ts";
import type { Token } from "../../../languages/jinja/syntax/tokens.ts";
import type { Root } from "../../../languages/jinja/syntax/tree.ts";
import { parseBody, syntaxOf } from "./header.ts";
import { passingMissing } from "./missing.ts";
import { withRules } from "./rewrite.ts";

/** What Ansible sets in Jinja. */
export const DIALECT_OPTIONS: EnvironmentOptions = { undefined: StrictChainableUndefined, autoescape: false };

export interface Dialect extends Environment {
  /** A template that a task or a variable names. Only such a one has a header, and those it includes share its syntax. */
  compileEntry(source: Source, isFile: boolean): CompiledTemplate;
}

/** `Base`, which may be a sandbox, with Ansible's rules. The library comes from `addLibrary`, so that overlays share it. */
export function dialectOf(Base: typeof Environment): new (options: EnvironmentOptions) => Dialect {
  return class extends Base {
    compileEntry(source: Source, isFile: boolean): CompiledTemplate {
      this.runtime.sandbox?.checkSource(source);
      const { syntax, dialect } = this.languageOptions();
      const filterTokens = isFile
        ? undefined
        : (tokens: readonly Token[]) => withLiteralBackslashes(tokens, source.text);
      return this.fromParsed(rewritten(parseBody(source, syntax, { ...dialect, filterTokens }), isFile));
    }

    /** No name is relative to the template that holds it. */
    override joinPath(name: string): string {
      return name;
    }

    override addFilter<Value>(
      name: string,
      fn: (value: Value, ...args: never[]) => unknown,
      options?: FunctionOptions,
    ): this {
      return super.addFilter(name, fn, options).#adapt("filter", name, this.runtime.filters);
    }

    override addTest<Value>(
      name: string,
      fn: (value: Value, ...args: never[]) => unknown,
      options?: FunctionOptions,
    ): this {
      return super.addTest(name, fn, options).#adapt("test", name, this.runtime.tests);
    }

    #adapt(kind: BuiltinKind, name: string, known: ReadonlyMap<string, Builtin>): this {
      this.runtime.define(kind, name, passingMissing(name, known.get(name) as Builtin));
      return this;
    }

    protected override languageOptions(): JinjaOptions {
      return { ...super.languageOptions(), methodsFirst: true, parse: parseMentioned };
    }
  };
}

/** Tools, which are what recovers from errors, get the tree as it is written, and take any template for an entry. */
function parseMentioned(source: Source, { syntax, dialect }: JinjaOptions, recovers: boolean): Parsed<Root> {
  if (recovers) return parseBody(source, syntaxOf(source, syntax), dialect, true);
  return rewritten(parse(source, syntax, dialect), true);
}

function rewritten(parsed: Parsed<Root>, isFile: boolean): Parsed<Root> {
  return { ...parsed, tree: withRules(parsed.tree, isFile) };
}

/** YAML has had its turn at a variable's escapes, so strings in `{{ }}` have none. Those in `{% %}` do. */
function withLiteralBackslashes(tokens: readonly Token[], text: string): Token[] {
  let isInOutput = false;
  return tokens.map((token) => {
    if (token.type.startsWith("variable_")) isInOutput = token.type === "variable_begin";
    return isInOutput && token.type === "string"
      ? { ...token, value: text.slice(token.start + 1, token.end - 1) }
      : token;
  });
}
