import type { Builtin } from "../values/builtin.ts";
import { NOWHERE } from "../values/builtin.ts";
import { applyBuiltin } from "../values/callable.ts";
import { isPlainObject } from "../values/kinds.ts";
import { Markup as BareMarkup, setMarkupMethods } from "../values/markup.ts";
import { escape as bareEscape } from "./escape.ts";
import { htmlMembers } from "./methods/html.ts";
import { markupMembers } from "./methods/markup.ts";
import type { Members } from "./methods/members.ts";

let members: Members | undefined;

function callAsInTemplates(name: string, owner: unknown, args: readonly unknown[]): unknown {
  members ??= { ...markupMembers(), ...htmlMembers() };
  const last = args.at(-1);
  const named = name === "format" && isPlainObject(last) ? last : {};
  const all = [...args, ...Object.values(named)];
  return applyBuiltin(NOWHERE, name, members[name] as Builtin, owner, all, Object.keys(named));
}

/** Backs the methods of `Markup`, and gives `value`. A bundler keeps them only where something that it wraps is used. */
export function withMarkupMethods<T>(value: T): T {
  setMarkupMethods(callAsInTemplates);
  return value;
}

/** Text that is already safe as HTML, so autoescaping leaves it alone. JavaScript's string methods work on it. */
export const Markup = /* @__PURE__ */ withMarkupMethods(BareMarkup);
export type Markup = BareMarkup;

/** Escapes a value for HTML, unless it is `Markup` already, and marks the result as safe. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: Jinja's name for it
export const escape = /* @__PURE__ */ withMarkupMethods(bareEscape);
