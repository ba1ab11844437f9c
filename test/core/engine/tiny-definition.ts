import { BASE_OPTIONS } from "../../../src/core/engine/options.ts";
import { TinyEnvironment } from "./tiny-language.ts";

const runtimeEntry = "./tiny-runtime.mjs";

export const tiny = {
  name: "tiny",
  endings: ["tiny"],
  options: BASE_OPTIONS,
  runtimeEntry,
  hasPlainValues: true,
  loadSetup: async () => ({ createEnvironment: (options) => new TinyEnvironment(options) }),
  loadPrecompiler: async () => ({ entry: runtimeEntry, fields: () => ["builtins:{}"] }),
  loadTooling: async () => ({}),
};
