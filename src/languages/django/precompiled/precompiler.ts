import type { Lowered, Precompiler } from "../../../engine/language.ts";
import { quote } from "../../../ir/operations.ts";
import type { DjangoEnvironment } from "../environment.ts";
import { FILTERS } from "../filters/registry.ts";

export const djangoPrecompiler: Precompiler<DjangoEnvironment, Lowered> = {
  entry: "jingu/django/runtime",
  fields({ symbols }) {
    const names = new Set(symbols.builtins.map(({ name }) => name).filter((name) => FILTERS.has(name)));
    return [`builtins:{filters:{${[...names].sort().map((name) => `${quote(name)}:jingu.filter_${name}`)}}}`];
  },
};
