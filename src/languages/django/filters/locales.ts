import { localize as localizeValue } from "../formats/localize.ts";
import { languageInfo } from "../runtime/languages.ts";
import { str } from "../runtime/text.ts";
import type { Heading } from "./filter.ts";
import { type Filter, safeFilter } from "./filter.ts";

/** The filters of the libraries `l10n` and `i18n`. */

export const filter_localize: Filter = /* @__PURE__ */ safeFilter({
  library: "l10n",
  type: "(value: unknown) => string",
  help: "A number or date in the format of the current locale",
  run: (value, _, context) => str(localizeValue(value, context, true)),
});

export const filter_unlocalize: Filter = /* @__PURE__ */ safeFilter({
  library: "l10n",
  type: "(value: unknown) => string",
  help: "A number or date without the format of the locale",
  run: (value, _, context) => str(localizeValue(value, context, false)),
});

function languageField(heading: Heading, field: string): Filter {
  return { ...heading, run: (code, _, context) => languageInfo(context, [code])[field] };
}

export const filter_language_name: Filter = /* @__PURE__ */ languageField(
  {
    library: "i18n",
    type: "(text: Text) => string",
    help: "The English name of the language of this code",
  },
  "name",
);

export const filter_language_name_local: Filter = /* @__PURE__ */ languageField(
  {
    library: "i18n",
    type: "(text: Text) => string",
    help: "The name of the language of this code, in that language",
  },
  "name_local",
);

export const filter_language_name_translated: Filter = /* @__PURE__ */ languageField(
  {
    library: "i18n",
    type: "(text: Text) => string",
    help: "The name of the language of this code, in the current language",
  },
  "name_translated",
);

export const filter_language_bidi: Filter = /* @__PURE__ */ languageField(
  {
    library: "i18n",
    type: "(code: Text) => boolean",
    help: "Whether the language of this code is written from right to left",
  },
  "bidi",
);
