import type { Lowered } from "../../../core/engine/language.ts";
import type { Precompiler } from "../../../core/engine/precompiler.ts";
import { quote } from "../../../core/ir/operations.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import type { DjangoEnvironment } from "../django-environment.ts";
import { FILTERS } from "../filters/registry.ts";
import { includedByTags } from "./inclusions.ts";
import { chosenLocale } from "./locale.ts";

export const djangoPrecompiler: Precompiler<DjangoEnvironment, Lowered<unknown, DjangoSymbols>> = {
  entry: "jingu/django/runtime",
  furtherDependencies: ({ symbols }, { options }) => includedByTags(symbols, options),
  shared: ({ options }) => chosenLocale(options),
  fields({ symbols }) {
    const names = new Set(symbols.builtins.map(({ name }) => name).filter((name) => FILTERS.has(name)));
    return [`builtins:{filters:{${[...names].sort().map((name) => `${quote(name)}:jingu.filter_${name}`)}}}`];
  },
};
