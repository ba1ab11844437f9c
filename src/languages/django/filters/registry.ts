import * as all from "./all.ts";
import type { Filter } from "./filter.ts";

/** Every filter of Django's, by name. No two libraries share one. */
export const FILTERS: ReadonlyMap<string, Filter> = /* @__PURE__ */ new Map(
  Object.entries(all).map(([name, filter]) => [name.slice("filter_".length), filter]),
);

/** The filters that need a `{% load %}`. */
const LIBRARY_FILTERS: Readonly<Record<string, readonly string[]>> = {
  humanize: ["apnumber", "intcomma", "intword", "naturalday", "naturaltime", "ordinal"],
  i18n: ["language_bidi", "language_name", "language_name_local", "language_name_translated"],
  l10n: ["localize", "unlocalize"],
  tz: ["localtime", "timezone", "utc"],
};

/** The filters of a library, or without one those that need no `{% load %}`. */
export function filtersOf(library?: string): [string, Filter][] {
  const libraryOf = (name: string): string | undefined =>
    Object.keys(LIBRARY_FILTERS).find((key) => LIBRARY_FILTERS[key]?.includes(name));
  return [...FILTERS].filter(([name]) => libraryOf(name) === library);
}
