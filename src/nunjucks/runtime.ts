/** `nunjucks.runtime`: what filters and extensions use of it. */
import { KEYWORDS } from "../languages/nunjucks/runtime/keywords.ts";
import { escapeText } from "../languages/nunjucks/runtime/output.ts";
import { isSafe } from "../languages/nunjucks/runtime/safe-string.ts";

export { contains as inOperator, getMember as memberLookup } from "../languages/nunjucks/runtime/members.ts";
export { copySafeness, markSafe, SafeString } from "../languages/nunjucks/runtime/safe-string.ts";

export function makeKeywordArgs<T extends object>(keywords: T): T {
  return Object.assign(keywords, { [KEYWORDS]: true });
}

/** A value as it is printed. */
export function suppressValue(value: unknown, autoescape?: boolean): unknown {
  return autoescape && !isSafe(value) ? escapeText((value ?? "").toString()) : (value ?? "");
}
