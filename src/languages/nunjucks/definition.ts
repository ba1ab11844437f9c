import { DELIMITER_OPTIONS } from "../../core/engine/delimiters.ts";
import { option } from "../../core/engine/option-schema.ts";
import type { LanguageDefinition } from "../definition.ts";
import type { NunjucksOptions } from "./options.ts";
import { NUNJUCKS_OPTIONS } from "./options.ts";

export const nunjucks: LanguageDefinition<NunjucksOptions> = {
  name: "nunjucks",
  endings: ["njk"],
  options: NUNJUCKS_OPTIONS,
  settings: {
    ...DELIMITER_OPTIONS,
    undefined: option.choice(["default", "strict"], {
      stage: "compile",
      help: "`strict` is another way to say `throwOnUndefined`",
    }),
  },
  hasPlainValues: true,
  runtimeEntry: "jingu/nunjucks/runtime",
  loadSetup: () => import("./setup.ts"),
  loadPrecompiler: async () => (await import("./precompiled/precompiler.ts")).nunjucksPrecompiler,
  loadTooling: async () => (await import("./tooling/index.ts")).tooling,
};
