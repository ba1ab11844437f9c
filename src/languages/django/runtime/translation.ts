import { fail } from "../../../core/errors/errors.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr, likeStr, Markup, type Str } from "../../../core/values/markup.ts";
import { isNumeric } from "../../../core/values/numbers.ts";
import { equals } from "../../../python/comparison.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import type { Context } from "./context.ts";
import { applicationMessages, fill } from "./gettext.ts";
import { orInvalid } from "./lookups.ts";
import { print, printed } from "./printing.ts";
import { str } from "./text.ts";

function scopeOf(value: unknown): string | undefined {
  return isTruthy(value) ? str(value) : undefined;
}

/** Catalogues hold messages with each percent sign doubled. A missing variable stays missing. */
export function translate(message: unknown, scope: unknown, context: Context): unknown {
  if (message === undefined) return undefined;
  if (!isStr(message)) failType("a text to translate", message);
  return likeStr(
    message,
    applicationMessages.gettext(context, message.toString().replaceAll("%", "%%"), scopeOf(scope)),
  );
}

export function printedMessage(value: unknown, context: Context): Str {
  const text = printed(value, context);
  return likeStr(text, text.toString().replaceAll("%%", "%"));
}

interface BlockMessage {
  readonly singular: string;
  readonly plural: string | null;
  /** Of the variables in it. */
  readonly names: readonly string[];
  readonly counter: string | null;
}

/** A translation whose fields do not fit gives way to the message itself. */
export function translateBlock(
  context: Context,
  { singular, plural, names, counter }: BlockMessage,
  scope: unknown,
  count: unknown,
  values: readonly unknown[],
): Markup {
  if (counter !== null && !isNumeric(count)) fail(`the count '${counter}' must be a number, and is ${repr(count)}`);
  const fieldOf = (name: string): string | undefined => {
    const index = names.indexOf(name);
    return index < 0 ? undefined : print(name === counter ? count : orInvalid(values[index], name, context), context);
  };
  const translated =
    plural === null
      ? applicationMessages.gettext(context, singular, scopeOf(scope))
      : applicationMessages.ngettext(context, singular, plural, Number(count), scopeOf(scope));
  const original = plural === null || equals(count, 1) ? singular : plural;
  return new Markup(fill(translated, fieldOf) ?? fill(original, fieldOf) ?? fail(`cannot fill in '${original}'`));
}
