import { getPythonMember } from "../runtime/jinja-compat.ts";
import { KEYWORDS } from "../runtime/keywords.ts";
import { contains, getMember } from "../runtime/members.ts";
import { suppressValue } from "../runtime/patches.ts";
import { copySafeness, markSafe, SafeString as SafeText } from "../runtime/safe-string.ts";
import { patchable } from "./patching.ts";
import { settings } from "./settings.ts";

export const RUNTIME = {
  SafeString: SafeText,
  copySafeness,
  inOperator: contains,
  makeKeywordArgs: <T extends object>(keywords: T): T => Object.assign(keywords, { [KEYWORDS]: true }),
  markSafe,
  memberLookup: (owner: unknown, key: unknown): unknown =>
    (settings.jinjaCompat ? getPythonMember : getMember)(owner, key),
  suppressValue,
};

/** `SafeString`, and the other parts of the runtime that filters and extensions use. */
export const runtime: typeof RUNTIME = /* @__PURE__ */ patchable("runtime", RUNTIME);

export declare namespace runtime {
  type SafeString = SafeText;
}
