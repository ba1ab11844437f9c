import type { Sandbox } from "../../core/engine/layered-runtime.ts";
import { SecurityError } from "../../core/errors/errors.ts";
import type { Source } from "../../core/errors/source.ts";
import { locate } from "../../core/errors/trace.ts";
import { applicationFunctionOf, isCallable } from "../../core/values/application.ts";
import { dictHas } from "../../core/values/dict.ts";
import { isMapping, typeName } from "../../core/values/kinds.ts";
import { active } from "../../core/values/render.ts";
import type { Guard } from "../../core/values/settings.ts";
import { makeUndefined, type Undefined } from "../../core/values/undefined.ts";
import { repr } from "../../python/text.ts";
import { type Limits, limitError } from "./limits.ts";
import { isInternalName } from "./safety.ts";

/** What a sandbox lets its templates read and call. */
export interface SafetyRules {
  isSafeAttribute(obj: unknown, attr: string, value: unknown): boolean;
  isSafeCallable(callee: unknown): boolean;
  unsafeUndefined(obj: unknown, attr: string): Undefined;
}

export function unsafeUndefined(obj: unknown, attr: string): Undefined {
  const hint = `access to attribute ${repr(attr)} of '${typeName(obj)}' object is unsafe.`;
  return makeUndefined({ obj, name: attr, hint, error: SecurityError });
}

/** Applies the rules, but for what the waivers say that they need not be asked about. */
export function guardOf(rules: SafetyRules, { waives, waivesFields }: Pick<Guard, "waives" | "waivesFields">): Guard {
  return {
    waives,
    waivesFields,
    attribute(owner, name, value) {
      if (value !== undefined) {
        if (!isCallable(value) && name[0] !== "_" && waivesFields()) return value;
        const isSafe = rules.isSafeAttribute(owner, name, applicationFunctionOf(value));
        return isSafe ? value : rules.unsafeUndefined(owner, name);
      }
      // Such a name is missing in every environment, but a sandbox says why.
      const isRefused = isInternalName(name) && !(isMapping(owner) && dictHas(owner, name));
      return isRefused ? rules.unsafeUndefined(owner, name) : undefined;
    },
    call(callee) {
      const target = applicationFunctionOf(callee);
      if (typeof target === "function") active.meter?.expectDelay();
      if (rules.isSafeCallable(target)) return;
      const name = typeof target === "function" && target.name ? `'${target.name}'` : repr(callee);
      throw new SecurityError(`${name} is not safely callable`);
    },
  };
}

export function sourceChecks(limits: Limits): Pick<Sandbox, "checkSource" | "checkSize"> {
  /** The error points at the start, since finding any other line would cost as much as the text is long. */
  function check(source: Source, limit: keyof Limits, size: number): void {
    if (size <= limits[limit]) return;
    throw locate(limitError(limits, limit), { ...source, text: source.text.slice(0, 200) }, { start: 0, end: 0 });
  }
  return {
    checkSource: (source) => check(source, "sourceLength", source.text.length),
    checkSize: (source, nodes) => check(source, "sourceNodes", nodes),
  };
}
