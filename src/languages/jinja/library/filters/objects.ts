import { textArgument } from "../../../../python/arguments.ts";
import { findMember } from "../../../../python/attributes.ts";
import { dumpJson, unicodeEscape } from "../../../../python/json.ts";
import { prettyText } from "../../../../python/pretty.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { toApplication } from "../../../../values/application.ts";
import type { Builtin } from "../../../../values/callable.ts";
import { replaceChars } from "../../../../values/long-text.ts";
import { Markup } from "../../../../values/markup.ts";
import { asUndefined, isUndefined, makeUndefined } from "../../../../values/undefined.ts";
import { currentPolicies } from "../../policies.ts";

export const defaultFilter: Builtin = {
  params: ["default_value?", "boolean?"],
  lazy: true,
  run: (value, fallback = "", boolean = false) =>
    isUndefined(value) || (isTruthy(boolean) && !isTruthy(value)) ? fallback : value,
};

export const attr: Builtin = {
  params: ["name"],
  lazy: true,
  run(value, attribute) {
    const name = textArgument(attribute);
    if (isUndefined(value)) return asUndefined(value).getAttribute(name);
    const member = findMember(value, name);
    return member === undefined ? makeUndefined({ obj: value, name }) : member;
  },
};

export const pprint: Builtin = { run: prettyText };

export const tojson: Builtin = {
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
