import { sizeOf } from "../../../core/values/iteration.ts";
import { isStr } from "../../../core/values/markup.ts";
import { settled } from "../../../core/values/maybe-promise.ts";
import { textArgument } from "../../../python/arguments.ts";
import { isTruthy } from "../../../python/truth.ts";
import { toFloat } from "../formats/numbers.ts";
import { coreMessages } from "../runtime/gettext.ts";
import type { Filter } from "./filter.ts";

export const filter_default: Filter = {
  type: "<T, const D>(value: T, fallback: D) => Present<T> | D",
  help: "`fallback` in place of a false value",
  params: ["fallback"],
  run: (value, fallback) => (isTruthy(value) ? value : fallback),
};

export const filter_default_if_none: Filter = {
  type: "<T, const D>(value: T, fallback: D) => Present<T> | D",
  help: "`fallback` in place of `None`",
  params: ["fallback"],
  run: (value, fallback) => settled(value) ?? fallback,
};

export const filter_yesno: Filter = {
  type: "(value: unknown, words?: Text) => string",
  help: 'One of the words in `"yes,no,maybe"`, for a true value, a false one or `None`',
  params: ["words?"],
  run: (value, words, context) => {
    const choices = textArgument(words ?? coreMessages.gettext(context, "yes,no,maybe")).split(",");
    if (choices.length < 2) return value;
    return choices[value === null && choices.length === 3 ? 2 : isTruthy(value) ? 0 : 1];
  },
};

export const filter_pluralize: Filter = {
  type: "(count: Amount | Items, suffixes?: Text) => string",
  help: '`s` unless the number or length is 1. It takes another suffix, or both as `"y,ies"`',
  params: ["suffixes?"],
  run: (value, suffixes = "s") => {
    const choices = textArgument(suffixes).split(",");
    const count = toFloat(value) ?? (isStr(value) ? undefined : sizeOf(value));
    if (choices.length > 2 || count === undefined) return "";
    return count === 1 ? (choices.at(-2) ?? "") : choices.at(-1);
  },
};
