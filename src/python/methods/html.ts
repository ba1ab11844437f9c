import type { Builtin } from "../../core/values/builtin.ts";
import { Markup } from "../../core/values/markup.ts";
import { stripTags, unescapeHtml } from "../html-text.ts";
import type { Members } from "./members.ts";

// Apart from the other members, since these two bring in the table of HTML entities.

const UNESCAPE: Builtin = { run: (owner) => unescapeHtml(String(owner)) };
const STRIP_TAGS: Builtin = { run: (owner) => stripTags(String(owner)) };

export function htmlMembers(): Members {
  return { unescape: UNESCAPE, striptags: STRIP_TAGS };
}

/** The methods of `Markup` that turn HTML into plain text. */
export function findHtmlMember(owner: unknown, name: string): Builtin | undefined {
  if (!(owner instanceof Markup)) return undefined;
  return name === "unescape" ? UNESCAPE : name === "striptags" ? STRIP_TAGS : undefined;
}
