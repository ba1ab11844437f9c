import { refuse } from "../../../core/runtime/precompiled.ts";
import type { Callable } from "../../../core/values/callable.ts";
import { finderOf } from "../../../python/gettext/locales.ts";
import type { Environment } from "../environment.ts";
import { gettextGlobals } from "../extensions/i18n/gettext.ts";
import type { PrecompiledOptions } from "./options.ts";

/** `gettext`, `ngettext` and the rest. Only a template that translates brings them into a bundle. */
export function translatingGlobals(
  templates: readonly { readonly name: string; readonly i18n?: { readonly newstyle: boolean } }[],
  { translations = {}, defaultLocale }: PrecompiledOptions,
): Record<string, Callable> {
  const newstyle = templates.find(({ i18n }) => i18n)?.i18n?.newstyle ?? true;
  const misfit = templates.find(({ i18n }) => i18n && i18n.newstyle !== newstyle);
  if (misfit) refuse(misfit.name, "for another style of gettext than the rest");
  return gettextGlobals(finderOf(translations, defaultLocale), newstyle);
}

/** Whether `gettext` fills in the fields of a message itself. Nothing without the `i18n` extension. */
export function isNewstyle(environment: Environment): boolean | undefined {
  const fingerprint = environment.extensions.get("i18n")?.fingerprint();
  return fingerprint ? JSON.parse(fingerprint).newstyle : undefined;
}
