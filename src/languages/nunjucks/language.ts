import type { Language } from "../../core/engine/language.ts";
import type { Source } from "../../core/errors/source.ts";
import { bind, type NunjucksSymbols } from "./bind/bind.ts";
import { FILTERS, GLOBALS, TESTS } from "./library/registry.ts";
import { lower } from "./lower/lower.ts";
import { OPERATIONS } from "./lower/operations.ts";
import type { Patches } from "./runtime/patches.ts";
import { type ParseOptions, parse } from "./syntax/parse.ts";
import type { NodeList } from "./syntax/tree.ts";
import { language as runtimeLanguage } from "./template.ts";

export interface LanguageOptions extends ParseOptions {
  readonly throwOnUndefined?: boolean | undefined;
  /** What the application has replaced in the drop-in. */
  readonly patches?: Patches | undefined;
}

function preprocess(source: Source, { extensions }: LanguageOptions): Source {
  return { ...source, text: extensions.reduce((text, extension) => extension.preprocess?.(text) ?? text, source.text) };
}

export const nunjucks: Language<NodeList, NunjucksSymbols, LanguageOptions> = {
  id: runtimeLanguage.id,
  Template: runtimeLanguage.Template,
  preprocess,
  parse: (source, options, recovers) => parse(preprocess(source, options), options, recovers),
  bind: ({ tree }) => bind(tree),
  lower: ({ tree, symbols, autoescape }, { throwOnUndefined = false, jinjaCompat = false, patches = {} }) =>
    lower(tree, symbols, { autoescape, throwOnUndefined, jinjaCompat, patches }),
  fingerprint: ({ tags, trimBlocks, lstripBlocks, throwOnUndefined, jinjaCompat, extensions }) => [
    [tags, trimBlocks, lstripBlocks, throwOnUndefined, jinjaCompat],
    extensions.map((extension) => [
      Reflect.get(extension, "__name"),
      extension.tags,
      extension.autoescape,
      `${extension.parse}`,
    ]),
  ],
  operations: OPERATIONS,
  library: { filters: FILTERS, tests: TESTS, globals: GLOBALS },
};
