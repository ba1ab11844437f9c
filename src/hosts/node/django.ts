import { DjangoEnvironment as PortableEnvironment } from "../../languages/django/django-environment.ts";
import { djangoPrecompiler } from "../../languages/django/precompiled/precompiler.ts";
import { withLocaleFolders } from "./django-locale.ts";
import { withCompileTemplates } from "./precompile/compile-templates.ts";

export * from "../../languages/django/index.ts";
export { loadDjangoLocale } from "./django-locale.ts";
export { FileSystemLoader } from "./file-system-loader.ts";

/**
 * Renders templates in Django's language. Autoescaping is on for all of them by default.
 *
 * @example
 * new DjangoEnvironment().fromString("{{ name|upper }}").render({ name: "Ada" });
 */
export const DjangoEnvironment: typeof PortableEnvironment = /* @__PURE__ */ withCompileTemplates(
  PortableEnvironment,
  djangoPrecompiler,
  withLocaleFolders,
);
export type DjangoEnvironment = PortableEnvironment;
