import { option } from "../../core/engine/option-schema.ts";
import type { LanguageDefinition } from "../definition.ts";
import type { EnvironmentOptions } from "./options.ts";
import { JINJA_OPTIONS } from "./options.ts";

const USUAL_EXTENSIONS = ["do", "loopcontrols", "arrows", "comprehensions", "i18n", "debug"];
const EXTENSIONS = [...USUAL_EXTENSIONS, "cache", "components"];

export const jinja: LanguageDefinition<EnvironmentOptions> = {
  name: "jinja",
  endings: ["jinja", "jinja2", "j2"],
  options: JINJA_OPTIONS,
  settings: {
    undefined: option.choice(["strict", "default", "chainable", "strict-chainable", "debug"], {
      stage: "render",
      default: "strict",
      help: "What an undefined name does",
    }),
    keepTrailingNewline: { ...JINJA_OPTIONS.keepTrailingNewline, default: true },
    extensions: option.list({
      stage: "parse",
      default: USUAL_EXTENSIONS,
      // With `components`, plain text such as `<VirtualHost>` would have a meaning.
      toolDefault: [...USUAL_EXTENSIONS, "cache"],
      help: "The bundled extensions to turn on, in place of the default ones",
      choices: EXTENSIONS,
      expected: `a list of ${EXTENSIONS.join(", ")}`,
      accepts: (names) => Array.isArray(names) && names.every((name) => EXTENSIONS.includes(name)),
    }),
  },
  runtimeEntry: "jingu/runtime",
  loadSetup: () => import("./setup.ts"),
  loadPrecompiler: async () => (await import("./precompiled/precompiler.ts")).jinjaPrecompiler,
  loadTooling: async () => (await import("./tooling/index.ts")).tooling,
};
