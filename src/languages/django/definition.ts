import { option } from "../../core/engine/option-schema.ts";
import { isPlainObject } from "../../core/values/kinds.ts";
import type { LanguageDefinition } from "../definition.ts";
import type { DjangoOptions } from "./options.ts";
import { DJANGO_OPTIONS } from "./options.ts";

export const django: LanguageDefinition<DjangoOptions> = {
  name: "django",
  endings: [],
  options: DJANGO_OPTIONS,
  settings: {
    libraries: option.mapping({
      stage: "parse",
      holdsPaths: true,
      flag: "--libraries <names>",
      help: "The module of each library, by the name that `{% load %}` takes: as a flag, `shop=./shop.js`. For the tools that do not render, the names alone will do",
      expected: "a mapping of names to files, or a list of names",
      accepts: (libraries) =>
        isPlainObject(libraries) && Object.values(libraries).every((file) => file === null || typeof file === "string"),
    }),
    translations: option.list({
      stage: "render",
      holdsPaths: true,
      flag: "--translations <folder>",
      help: "The application's folders of catalogues, as in `LOCALE_PATHS`",
    }),
  },
  mayExtendItself: true,
  runtimeEntry: "jingu/django/runtime",
  loadSetup: () => import("./setup.ts"),
  loadPrecompiler: async () => (await import("./precompiled/precompiler.ts")).djangoPrecompiler,
  loadTooling: async () => (await import("./tooling/index.ts")).tooling,
};
