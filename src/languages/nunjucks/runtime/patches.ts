import { getMember } from "./members.ts";
import { escapeText, printPlain } from "./output.ts";
import { isSafe } from "./safe-string.ts";

/** The members of Nunjucks's `lib` and `runtime` that an application may replace. */
export interface Patches {
  escape?(text: string): string;
  memberLookup?(owner: unknown, key: unknown): unknown;
  suppressValue?(value: unknown, autoescape?: boolean): unknown;
}

/** As in Nunjucks, they hold for the whole process. Only a template that is lowered for them pays for them. */
export const patches: Patches = {};

export function escapeAsPatched(text: string): string {
  return (patches.escape ?? escapeText)(text);
}

/** A value as it is printed. */
export function suppressValue(value: unknown, autoescape?: boolean): unknown {
  return autoescape && !isSafe(value) ? escapeAsPatched((value ?? "").toString()) : (value ?? "");
}

export function printAsPatched(value: unknown, autoescape: boolean): string {
  return printPlain((patches.suppressValue ?? suppressValue)(value, autoescape));
}

export function getMemberAsPatched(owner: unknown, key: unknown): unknown {
  return (patches.memberLookup ?? getMember)(owner, key);
}
