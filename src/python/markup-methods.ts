import type { Builtin } from "../core/values/builtin.ts";
import { NOWHERE } from "../core/values/builtin.ts";
import { applyBuiltin } from "../core/values/callable.ts";
import { isPlainObject } from "../core/values/kinds.ts";
import { Markup as BareMarkup } from "../core/values/markup.ts";
import { escape as bareEscape } from "./escape.ts";
import { htmlMembers } from "./methods/html.ts";
import { markupMembers } from "./methods/markup.ts";
import type { Members } from "./methods/members.ts";

let members: Members | undefined;

export function markupMethods(name: string, owner: unknown, args: readonly unknown[]): unknown {
  members ??= { ...markupMembers(), ...htmlMembers() };
  const last = args.at(-1);
  const named = name === "format" && isPlainObject(last) ? last : {};
  const all = [...args, ...Object.values(named)];
  const result = applyBuiltin(NOWHERE, name, members[name] as Builtin, owner, all, Object.keys(named));
  return result instanceof BareMarkup ? new Markup(result) : result;
}

/** Text that is already safe as HTML, so autoescaping leaves it alone. JavaScript's string methods work on it. */
export class Markup extends BareMarkup {
  constructor(text: unknown = "") {
    super(text, markupMethods);
  }

  /** Templates make safe text of the base class. */
  static override [Symbol.hasInstance](value: unknown): value is Markup {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must not claim all safe text
    return Function.prototype[Symbol.hasInstance].call(this === Markup ? BareMarkup : this, value);
  }
}

/** Escapes a value for HTML, unless it is `Markup` already, and marks the result as safe. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: Jinja's name for it
export function escape(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(bareEscape(value));
}
