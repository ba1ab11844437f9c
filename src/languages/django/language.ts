import type { Language } from "../../core/engine/language.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { bind, type DjangoSymbols } from "./bind/bind.ts";
import { FILTERS } from "./filters/registry.ts";
import type { Library } from "./library.ts";
import { lower } from "./lower/lower.ts";
import { OPERATIONS } from "./lower/operations.ts";
import { parse } from "./syntax/parse.ts";
import type { Dialect } from "./syntax/parser.ts";
import type { Root } from "./syntax/tree.ts";
import { language as runtimeLanguage } from "./template.ts";

export interface DjangoSyntax {
  readonly dialect: Dialect;
  /** Those of the application, from which `dialect` was made. */
  readonly libraries: ReadonlyMap<string, Library>;
}

export const django: Language<Root, DjangoSymbols, DjangoSyntax> = {
  id: runtimeLanguage.id,
  Template: runtimeLanguage.Template,
  parse: (source, { dialect }, recovers) => parse(source, dialect, recovers),
  bind: ({ tree }) => bind(tree),
  lower: ({ tree, symbols }) => lower(tree, symbols),
  // A raw tag's function decides how a template is parsed, so its code counts too.
  fingerprint: ({ libraries }) =>
    [...libraries].map(([name, { filters, tags }]) => [
      name,
      [...filters],
      [...tags].map(([key, tag]) => [key, tag, tag.kind === "raw" && `${tag.compile}`]),
    ]),
  operations: OPERATIONS,
  library: { filters: FILTERS as ReadonlyMap<string, Builtin>, tests: new Map(), globals: new Map() },
};
