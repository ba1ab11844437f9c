import { callFunction, makeMacro } from "../../runtime/calls.ts";
import { keywordsOf } from "../../runtime/keywords.ts";
import { itemsOf } from "../../runtime/loops.ts";
import { requireDefined } from "../../runtime/output.ts";
import type { SafeString as SafeText } from "../../runtime/safe-string.ts";
import { patchable } from "../patching.ts";
import { RUNTIME } from "../runtime.ts";
import type { LooseFunction } from "../subclassing.ts";
import { absent } from "./absent.ts";
import { lib } from "./lib.ts";

/** A function that takes its arguments by position or by name, as a macro does. */
function withKeywords(positional: readonly string[], optional: readonly string[], run: LooseFunction): LooseFunction {
  return function (...args) {
    return makeMacro(run.bind(this), positional, optional)(...args);
  };
}

const more = () => ({
  Frame: absent("runtime.Frame"),
  asyncAll: absent("runtime.asyncAll"),
  asyncEach: absent("runtime.asyncEach"),
  callWrap: (callee: unknown, name: string, context: unknown, args: unknown[]): unknown =>
    callFunction(callee, context, name, args),
  contextOrFrameLookup: absent("runtime.contextOrFrameLookup"),
  ensureDefined: requireDefined,
  fromIterator: itemsOf,
  handleError: absent("runtime.handleError"),
  isArray: lib.isArray,
  keys: lib.keys,
  makeMacro: withKeywords,
  numArgs: (args: ArrayLike<unknown>): number => args.length - (keywordsOf(args[args.length - 1]) ? 1 : 0),
});

/** `SafeString`, and the other parts of the runtime that filters and extensions use. */
export const runtime: typeof RUNTIME & ReturnType<typeof more> = /* @__PURE__ */ patchable("runtime", {
  ...RUNTIME,
  .../* @__PURE__ */ more(),
});

export declare namespace runtime {
  type SafeString = SafeText;
}
