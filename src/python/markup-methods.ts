import { applyBuiltin, type Builtin, NOWHERE } from "../values/callable.ts";
import { isPlainObject } from "../values/kinds.ts";
import { Markup } from "../values/markup.ts";
import { escape as escapeValue } from "./escape.ts";
import { findHtmlMember } from "./methods/html.ts";
import { findPythonMember } from "./methods/index.ts";

// These are added here, and not in the class, since they rest on layers that themselves rest on `Markup`.

declare module "../values/markup.ts" {
  interface Markup {
    /** The text with its HTML entities decoded. */
    unescape(): string;
    /** The text without tags and comments, its entities decoded and its whitespace collapsed. */
    striptags(): string;
    /** Python's `str.format`, escaping what it puts in. A plain object at the end also fills the named fields. */
    format(...values: unknown[]): Markup;
    /** Escapes the items, and joins them with this text between. */
    join(items: Iterable<unknown>): Markup;
  }
  namespace Markup {
    /** The same as the function `escape`. */
    // biome-ignore lint/suspicious/noShadowRestrictedNames: Jinja's name for it
    function escape(value: unknown): Markup;
  }
}

function asInTemplates(name: string): PropertyDescriptor {
  function value(this: Markup, ...args: unknown[]): unknown {
    const method = (findHtmlMember(this, name) ?? findPythonMember(this, name)) as Builtin;
    const last = args.at(-1);
    const named = name === "format" && isPlainObject(last) ? last : {};
    return applyBuiltin(NOWHERE, name, method, this, [...args, ...Object.values(named)], Object.keys(named));
  }
  return { value, writable: true, configurable: true };
}

for (const name of ["unescape", "striptags", "format", "join"]) {
  Object.defineProperty(Markup.prototype, name, asInTemplates(name));
}
Markup.escape = escapeValue;
