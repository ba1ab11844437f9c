import { toApplication } from "../../../../core/values/application.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { Markup } from "../../../../core/values/markup.ts";
import { replaceChars } from "../../../../core/values/texts.ts";
import { asUndefined, isUndefined, makeUndefined } from "../../../../core/values/undefined.ts";
import { textArgument } from "../../../../python/arguments.ts";
import { findMember } from "../../../../python/attributes.ts";
import { dumpJson, unicodeEscape } from "../../../../python/json.ts";
import { prettyText } from "../../../../python/pretty.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { currentPolicies } from "../../policies.ts";

export const filter_default: Builtin = {
  usage: 'default_value="", boolean=false',
  type: '<T, const D = "", const B = false>(value: T, default_value?: D, boolean?: B) => Defaulted<T, D, B>',
  help: "`default_value` in place of undefined, or with `boolean` in place of any false value",
  params: ["default_value?", "boolean?"],
  lazy: true,
  run: (value, fallback = "", boolean = false) =>
    isUndefined(value) || (isTruthy(boolean) && !isTruthy(value)) ? fallback : value,
};
export const filter_d = filter_default;

export const filter_attr: Builtin = {
  usage: "name",
  type: "(value: unknown, name: string) => Any",
  help: "A field or method, never a dict's key",
  params: ["name"],
  lazy: true,
  run(value, attribute) {
    const name = textArgument(attribute);
    if (isUndefined(value)) return asUndefined(value).getAttribute(name);
    const member = findMember(value, name);
    return member === undefined ? makeUndefined({ obj: value, name }) : member;
  },
};

export const filter_pprint: Builtin = {
  type: "(value: unknown) => string",
  help: "Python's notation with sorted keys, wrapped at 80 columns",
  run: (value) => prettyText(value),
};

export const filter_tojson: Builtin = {
  usage: "indent=none",
  type: "(value: unknown, indent?: Numeric | string | null) => string",
  help: "Safe JSON with sorted keys, in ASCII, for a `<script>` or an attribute in single quotes",
  params: ["indent?"],
  run(value, indent = null) {
    const { "json.dumps_function": dumps, "json.dumps_kwargs": settings } = currentPolicies();
    const json = dumps
      ? dumps(
          toApplication(value, this),
          indent === null ? { ...settings } : { ...settings, indent: toApplication(indent, this) },
        )
      : dumpJson(value, {
          indent: indent ?? settings.indent,
          separators: settings.separators,
          sortKeys: Boolean(settings.sort_keys),
          ensureAscii: Boolean(settings.ensure_ascii ?? true),
        });
    // Without these four, the text is safe in a script and in an attribute in single quotes.
    return new Markup(replaceChars(json, /[<>&']/g, unicodeEscape));
  },
};
