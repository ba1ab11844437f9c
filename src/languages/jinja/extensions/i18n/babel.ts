import { type Builtin, recordsIn } from "../../../../core/values/builtin.ts";
import type { ExtensionHost } from "../extension.ts";
import { I18nExtension } from "./extension.ts";
import * as filters from "./filters.ts";

export const I18N_FILTERS = /* @__PURE__ */ recordsIn<Builtin>(filters, "filter", "i18n");

/** The `i18n` extension with Flask-Babel's filters for dates, numbers and money. In Node, the name alone gives them. */
export class BabelExtension extends I18nExtension {
  constructor(environment: ExtensionHost) {
    super(environment);
    // Many applications have a `dateformat` of their own.
    const free = Object.entries(I18N_FILTERS).filter(([name]) => !environment.runtime.filters.has(name));
    environment.addBuiltins("filter", Object.fromEntries(free));
  }
}
