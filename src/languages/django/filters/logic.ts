import { textArgument } from "../../../python/arguments.ts";
import { isTruthy } from "../../../python/truth.ts";
import { sizeOf } from "../../../values/iteration.ts";
import { isStr } from "../../../values/markup.ts";
import { settled } from "../../../values/maybe-promise.ts";
import { toFloat } from "../formats/numbers.ts";
import { gettext } from "../runtime/gettext.ts";
import { filter } from "./filter.ts";

const defaultFilter = /* @__PURE__ */ filter(["fallback"], (value, fallback) => (isTruthy(value) ? value : fallback));

export { defaultFilter as default };
export const default_if_none = /* @__PURE__ */ filter(["fallback"], (value, fallback) => settled(value) ?? fallback);

export const yesno = /* @__PURE__ */ filter(["words?"], (value, words, context) => {
  const choices = textArgument(words ?? gettext(context, "yes,no,maybe")).split(",");
  if (choices.length < 2) return value;
  return choices[value === null && choices.length === 3 ? 2 : isTruthy(value) ? 0 : 1];
});

export const pluralize = /* @__PURE__ */ filter(["suffixes?"], (value, suffixes = "s") => {
  const choices = textArgument(suffixes).split(",");
  const count = toFloat(value) ?? (isStr(value) ? undefined : sizeOf(value));
  if (choices.length > 2 || count === undefined) return "";
  return count === 1 ? (choices.at(-2) ?? "") : choices.at(-1);
});
