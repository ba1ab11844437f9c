import { localize as localizeValue } from "../formats/localize.ts";
import { languageInfo } from "../runtime/languages.ts";
import { str } from "../runtime/text.ts";
import { type Filter, filter, safeFilter } from "./filter.ts";

/** The filters of the libraries `l10n` and `i18n`. */

export const localize = /* @__PURE__ */ safeFilter([], (value, _, context) => str(localizeValue(value, context, true)));
export const unlocalize = /* @__PURE__ */ safeFilter([], (value, _, context) =>
  str(localizeValue(value, context, false)),
);

function languageField(field: string): Filter {
  return filter([], (code, _, context) => languageInfo(context, [code])[field]);
}

export const language_name = /* @__PURE__ */ languageField("name");
export const language_name_local = /* @__PURE__ */ languageField("name_local");
export const language_name_translated = /* @__PURE__ */ languageField("name_translated");
export const language_bidi = /* @__PURE__ */ languageField("bidi");
