import { ApplicationMethod, call } from "../../../../core/values/application.ts";
import type { CallSite } from "../../../../core/values/builtin.ts";
import { Callable, NativeFunction } from "../../../../core/values/callable.ts";
import { Markup } from "../../../../core/values/markup.ts";
import { after } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { type KeywordNames, type Keywords, POSITIONAL } from "../../../../core/values/signature.ts";
import { equals } from "../../../../python/comparison.ts";
import type { Translations, TranslationsFinder } from "../../../../python/gettext/translations.ts";
import { modulo } from "../../../../python/operators.ts";
import { toText } from "../../../../python/text.ts";

/** The gettext functions of templates. This needs no parser, so precompiled templates can use it. */

type Method = Exclude<keyof Translations, "translates">;

const PARAMS: Readonly<Record<Method, readonly string[]>> = {
  gettext: ["message"],
  ngettext: ["singular", "plural", "count"],
  pgettext: ["context", "message"],
  npgettext: ["context", "singular", "plural", "count"],
};

/** `_`, which is whatever `gettext` is in the context. */
class GettextAlias extends Callable {
  get typeName(): string {
    return "function";
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    const context = site.view("context") as { get(name: string): unknown };
    return call(site, context.get("gettext"), args, keywords);
  }
}

/** The globals `_`, `gettext` and the like. In the new style they fill in the message's fields from their keywords. */
export function gettextGlobals(find: TranslationsFinder, newstyle: boolean): Record<string, Callable> {
  const globals: Record<string, Callable> = { _: new GettextAlias() };
  for (const [name, params] of Object.entries(PARAMS)) {
    globals[name] = new NativeFunction(name, newstyle ? [...params, "**"] : params, function (...args: unknown[]) {
      const keywords = newstyle ? (args.pop() as Keywords) : undefined;
      const message = translate(this, find(active.options?.locale), name, args);
      if (!keywords) return message;
      const fields = new Map<string, unknown>();
      if (params.includes("context")) fields.set("context", args[0]);
      if (params.includes("count")) fields.set("num", args.at(-1));
      for (const [key, value] of keywords) fields.set(key, value);
      return after(message, (text) => modulo(this.autoescape ? new Markup(toText(text)) : text, fields));
    });
  }
  return globals;
}

function translate(site: CallSite, translations: Translations | undefined, name: string, args: unknown[]): unknown {
  const method = translations?.[name as Method];
  if (method) return new ApplicationMethod(translations, method).call(site, args, POSITIONAL);
  if (name.includes("p")) return translate(site, translations, name.replace("p", ""), args.slice(1));
  return args[name === "gettext" || equals(args[2], 1) ? 0 : 1];
}
