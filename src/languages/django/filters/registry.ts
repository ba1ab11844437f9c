import { recordsIn } from "../../../core/values/builtin.ts";
import type { Filter } from "./filter.ts";
import * as all from "./index.ts";

/** The filters of a library, or without one those that need no `{% load %}`. */
export function libraryFilters(library?: string): [string, Filter][] {
  return Object.entries(recordsIn<Filter>(all, "filter", library));
}

/** Every filter of Django's, by name. No two libraries share one. */
export const FILTERS: ReadonlyMap<string, Filter> = /* @__PURE__ */ new Map(
  [undefined, "humanize", "i18n", "l10n", "tz"].flatMap(libraryFilters),
);
