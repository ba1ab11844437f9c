/** Every filter of Django's, as `filter_NAME`. Precompiled modules import these names, so none is ever removed. */

export * from "./dates.ts";
export * from "./html.ts";
export * from "./humanize.ts";
export * from "./links.ts";
export * from "./lists.ts";
export * from "./locales.ts";
export * from "./logic.ts";
export * from "./numbers.ts";
export * from "./text.ts";
export * from "./truncation.ts";
