import type { Precompiler } from "../../../core/engine/precompiler.ts";
import type { NunjucksEnvironment } from "../nunjucks-environment.ts";

export const nunjucksPrecompiler: Precompiler<NunjucksEnvironment> = {
  entry: "jingu/nunjucks/runtime",
  // The operations bring the library along, so that it cannot clash with Jinja's in one `RuntimeEnvironment`.
  fields: () => ["builtins:{}"],
};
