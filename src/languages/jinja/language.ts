import type { Language, Parsed } from "../../core/engine/language.ts";
import type { Sandbox } from "../../core/engine/layered-runtime.ts";
import type { Source } from "../../core/errors/source.ts";
import { syntaxError } from "../../core/errors/trace.ts";
import { markupMethods } from "../../python/markup-methods.ts";
import { findHtmlMember } from "../../python/methods/html.ts";
import { findPythonMember } from "../../python/methods/index.ts";
import { bind, type JinjaSymbols } from "./bind/bind.ts";
import { language as runtimeLanguage } from "./compiled-template.ts";
import { Extension } from "./extensions/extension.ts";
import type { Passes } from "./extensions/passes.ts";
import { javaScriptHint } from "./library/javascript-hints.ts";
import { FILTERS, GLOBALS, TESTS } from "./library/registry.ts";
import { lower } from "./lower/lower.ts";
import { OPERATIONS } from "./lower/operations.ts";
import { DEFAULT_SYNTAX, type SyntaxOptions } from "./syntax/options.ts";
import { parse } from "./syntax/parse.ts";
import type { Dialect } from "./syntax/parser.ts";
import { CORE_TAGS } from "./syntax/tags.ts";
import type { Token } from "./syntax/tokens.ts";
import type { Root } from "./syntax/tree.ts";

export interface JinjaOptions {
  readonly syntax: SyntaxOptions;
  readonly dialect: ExtendedDialect;
  /** The environment has a `finalize` function. */
  readonly finalizes: boolean;
  readonly sandbox: Sandbox | undefined;
  /** `x.items` is the method even where the dict has that key, as in Python. */
  readonly methodsFirst?: boolean;
  /** Takes the parser's place, in an environment whose templates choose their syntax or are rewritten. */
  readonly parse?: (source: Source, options: JinjaOptions, recovers: boolean) => Parsed<Root>;
}

interface ExtendedDialect extends Dialect {
  /** In the order of their priority. */
  readonly extensions: readonly Extension<object>[];
  readonly passes: Passes | undefined;
}

export function dialectOf(given: Iterable<Extension<object>>): ExtendedDialect {
  const extensions = [...given].sort((a, b) => a.priority - b.priority);
  const tags = new Map(CORE_TAGS);
  for (const extension of extensions) {
    for (const tag of extension.tags) if (!CORE_TAGS.has(tag)) tags.set(tag, (parser) => extension.parse(parser));
  }
  const filters = extensions.filter(({ filterStream }) => filterStream !== Extension.prototype.filterStream);
  const filter = (tokens: readonly Token[]): readonly Token[] =>
    filters.reduce((rest, extension) => [...extension.filterStream(rest)], tokens);
  return {
    extensions,
    passes: extensions.find(({ passes }) => passes)?.passes,
    tags,
    features: new Set(extensions.flatMap(({ features }) => features)),
    filterTokens: filters.length > 0 ? filter : undefined,
  };
}

function preprocess(source: Source, { dialect, sandbox }: JinjaOptions): Source {
  const { name, filename } = source;
  sandbox?.checkSource(source);
  const text = dialect.extensions.reduce((text, extension) => extension.preprocess(text, name, filename), source.text);
  return { text, name, filename };
}

export const jinja: Language<Root, JinjaSymbols, JinjaOptions> = {
  id: runtimeLanguage.id,
  Template: runtimeLanguage.Template,
  preprocess,
  parse: (source, options, recovers) =>
    options.parse?.(preprocess(source, options), options, recovers) ??
    (options.dialect.passes?.parse ?? parse)(preprocess(source, options), options.syntax, options.dialect, recovers),
  bind: ({ source, tree }, { sandbox }) => bind(tree, sandbox && ((nodes) => sandbox.checkSize(source, nodes))),
  lower: ({ tree, symbols, autoescape }, { dialect, finalizes, sandbox, methodsFirst = false }) =>
    (dialect.passes?.lower ?? lower)(tree, symbols, {
      autoescape,
      finalizes,
      methodsFirst,
      isGuarded: sandbox !== undefined,
    }),
  fingerprint: ({ syntax, dialect, finalizes, sandbox, methodsFirst = false }) => [
    syntax,
    dialect.extensions.map((extension) => [extension.identifier, extension.fingerprint()]),
    finalizes,
    methodsFirst,
    sandbox !== undefined,
  ],
  operations: OPERATIONS,
  operationsFor: ({ dialect }) => dialect.passes?.operations,
  escapedAs: (name, { dialect }) => dialect.passes?.escapedAs(name),
  library: {
    filters: /* @__PURE__ */ new Map(Object.entries(FILTERS)),
    tests: /* @__PURE__ */ new Map(Object.entries(TESTS)),
    globals: /* @__PURE__ */ new Map(Object.entries(GLOBALS)),
    findMember: (owner, name) => findPythonMember(owner, name) ?? findHtmlMember(owner, name),
    markupMethods,
    memberHint: (owner, name) => javaScriptHint(owner, name),
  },
};

/** No template can spell this name. */
export const RESULT = "the result";

/** A template that assigns the expression to `RESULT`. */
export function parseAssignment(expression: string, { dialect, sandbox }: JinjaOptions): Parsed<Root> {
  const source = { text: `{{ ${expression} }}` };
  sandbox?.checkSource(source);
  const { tree } = parse(source, DEFAULT_SYNTAX, { ...dialect, filterTokens: undefined });
  const [output, extra] = tree.body;
  if (output?.type !== "Output" || extra)
    throw syntaxError("there is more after the expression", source, extra ?? tree);
  const { start, end, value } = output;
  const target = { type: "NameTarget", name: RESULT, start, end } as const;
  return { source, tree: { ...tree, body: [{ type: "Assign", target, value, start, end }] }, diagnostics: [] };
}
