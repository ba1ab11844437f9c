import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { Markup } from "../../../../core/values/markup.ts";
import { after } from "../../../../core/values/maybe-promise.ts";
import { joinText } from "../../../../core/values/texts.ts";
import { isUndefined } from "../../../../core/values/undefined.ts";
import { textArgument } from "../../../../python/arguments.ts";
import { escapeText, escape as escapeValue, safeHtml, toHtml } from "../../../../python/escape.ts";
import { stripTags } from "../../../../python/html-text.ts";
import { repr, toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { dictArgument, type Entry, entriesOf } from "../entries.ts";

/** The value's text as it stands, taken to be HTML. */
function asHtml(value: unknown): string {
  return typeof value === "string" ? value : (safeHtml(value) ?? toText(value));
}

export const filter_escape: Builtin = {
  type: "(value: unknown) => string",
  help: "Safe text with `& < > \" '` as entities. Text that is safe already is unchanged",
  run: escapeValue,
};
export const filter_e = filter_escape;

export const filter_forceescape: Builtin = {
  type: "(value: unknown) => string",
  help: "Escaped, even if the text is marked as safe",
  run: (value) => new Markup(escapeText(asHtml(value))),
};

export const filter_safe: Builtin = {
  type: "(value: unknown) => string",
  help: "Marked as safe, so that autoescaping leaves it alone",
  run: (value) => new Markup(asHtml(value)),
};

export const filter_striptags: Builtin = {
  type: "(text: Text) => string",
  help: "Without tags and comments, with single spaces and decoded entities",
  run: (value) => stripTags(asHtml(value)),
};

function attributeHtml([name, value]: Entry): string {
  // Escaping leaves these alone, and each of them would end the name and start something else.
  if (/[\t-\r />=]/.test(textArgument(name))) fail(`${repr(name)} cannot be the name of an attribute`);
  return `${toHtml(name)}="${toHtml(value)}"`;
}

export const filter_xmlattr: Builtin = {
  usage: "autospace=true",
  type: "(attributes: object, autospace?: unknown) => string",
  help: 'A dict as ` name="value"` pairs, except those that are `none` or undefined. Whitespace, `/`, `>` or `=` in a name is an error',
  params: ["autospace?"],
  run(value, autospace = true) {
    return after(entriesOf(dictArgument(value)), (entries) => {
      const present = entries.filter(([, item]) => item !== null && !isUndefined(item));
      const html = (isTruthy(autospace) && present.length > 0 ? " " : "") + joinText(present, " ", attributeHtml);
      return this.autoescape ? new Markup(html) : html;
    });
  },
};
