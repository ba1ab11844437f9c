/** `nunjucks.runtime`: what filters and extensions use of it. */
import { KEYWORDS } from "../runtime/keywords.ts";
import { escapeText } from "../runtime/output.ts";
import { isSafe } from "../runtime/safe-string.ts";

export { contains as inOperator, getMember as memberLookup } from "../runtime/members.ts";
export { copySafeness, markSafe, SafeString } from "../runtime/safe-string.ts";

export function makeKeywordArgs<T extends object>(keywords: T): T {
  return Object.assign(keywords, { [KEYWORDS]: true });
}

/** A value as it is printed. */
export function suppressValue(value: unknown, autoescape?: boolean): unknown {
  return autoescape && !isSafe(value) ? escapeText((value ?? "").toString()) : (value ?? "");
}
