import type { Dependency } from "../../../core/engine/symbols.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import type { FunctionTag } from "../library.ts";
import type { DjangoRuntimeOptions } from "../runtime/options.ts";
import { settingsOf } from "../runtime/settings.ts";

/** The templates that inclusion tags render. Only their libraries know them, so binding does not. */
export function includedByTags({ inclusions }: DjangoSymbols, options: DjangoRuntimeOptions): Dependency[] {
  return inclusions.map(({ id, start, end }) => {
    const names = [(settingsOf(options).find("tags", id) as FunctionTag).template ?? []].flat();
    const choices = [names.map((name) => name.split("#")[0])];
    return { kind: "include", span: { start, end }, choices, isOptional: false };
  });
}
