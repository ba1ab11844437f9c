import { fail } from "../../../../errors/errors.ts";
import { textArgument } from "../../../../python/arguments.ts";
import { escapeText, escape as escapeValue, safeHtml, toHtml } from "../../../../python/escape.ts";
import { stripTags } from "../../../../python/html-text.ts";
import { joinText, repr, toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import type { Builtin } from "../../../../values/callable.ts";
import { Markup } from "../../../../values/markup.ts";
import { after } from "../../../../values/maybe-promise.ts";
import { isUndefined } from "../../../../values/undefined.ts";
import { dictArgument, type Entry, entriesOf } from "../entries.ts";

/** The value's text as it stands, taken to be HTML. */
function asHtml(value: unknown): string {
  return typeof value === "string" ? value : (safeHtml(value) ?? toText(value));
}

export const escapeFilter: Builtin = { run: escapeValue };

export const forceescape: Builtin = { run: (value) => new Markup(escapeText(asHtml(value))) };

export const safe: Builtin = { run: (value) => new Markup(asHtml(value)) };

export const striptags: Builtin = { run: (value) => stripTags(asHtml(value)) };

function attributeHtml([name, value]: Entry): string {
  // Escaping leaves these alone, and each of them would end the name and start something else.
  if (/[\t-\r />=]/.test(textArgument(name))) fail(`${repr(name)} cannot be the name of an attribute`);
  return `${toHtml(name)}="${toHtml(value)}"`;
}

export const xmlattr: Builtin = {
  params: ["autospace?"],
  run(value, autospace = true) {
    return after(entriesOf(dictArgument(value)), (entries) => {
      const present = entries.filter(([, item]) => item !== null && !isUndefined(item));
      const html = (isTruthy(autospace) && present.length > 0 ? " " : "") + joinText(present, " ", attributeHtml);
      return this.autoescape ? new Markup(html) : html;
    });
  },
};
