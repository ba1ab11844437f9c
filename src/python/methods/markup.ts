import type { Builtin } from "../../core/values/builtin.ts";
import { itemsOf } from "../../core/values/iteration.ts";
import { Markup } from "../../core/values/markup.ts";
import { joinText } from "../../core/values/texts.ts";
import { likeSequence } from "../../core/values/tuple.ts";
import { escape as escapeValue, toHtml } from "../escape.ts";
import { type Members, method } from "./members.ts";
import { strMembers } from "./str.ts";

/** The methods whose second argument ends up in the result. What is searched for or stripped is not escaped. */
const INSERTING = /^(replace|center|[lr]just)$/;

function marked(result: unknown): unknown {
  if (typeof result === "string") return new Markup(result);
  return Array.isArray(result) ? likeSequence(result, result.map(marked)) : result;
}

/** A method of strings for safe text, whose pieces are safe too. */
function keepingSafe(name: string, plain: Builtin): Builtin {
  const inserts = INSERTING.test(name);
  return {
    ...plain,
    run(owner, first, second, third): unknown {
      const inserted = inserts && second !== undefined ? toHtml(second) : second;
      return marked(plain.run.call(this, String(owner), first, inserted, third));
    },
  };
}

export function markupMembers(): Members {
  const members = strMembers();
  // The two `format` methods know about safe text themselves.
  for (const [name, plain] of Object.entries(members)) {
    if (!name.startsWith("format")) members[name] = keepingSafe(name, plain);
  }
  return {
    ...members,
    join: method(["iterable"], (glue: Markup, items: unknown) => marked(joinText(itemsOf(items), `${glue}`, toHtml))),
    escape: method(["s"], (_owner, value: unknown) => escapeValue(value)),
  };
}
