import type { BaseEnvironment } from "../../engine/environment.ts";
import type { Precompiler } from "../../engine/language.ts";
import { ModuleWriter } from "../../precompile/module-text.ts";

/** By language. Each loads only when it is asked for. */
const PRECOMPILERS: Readonly<Record<string, () => Promise<unknown>>> = {
  jinja: async () => (await import("../../languages/jinja/precompiled/precompiler.ts")).jinjaPrecompiler,
  django: async () => (await import("../../languages/django/precompiled/precompiler.ts")).djangoPrecompiler,
  nunjucks: async () => (await import("../../languages/nunjucks/precompiler.ts")).nunjucksPrecompiler,
};

export async function moduleWriterFor(environment: BaseEnvironment): Promise<ModuleWriter> {
  const precompiler = await PRECOMPILERS[environment.frontEnd.language.id]?.();
  return new ModuleWriter(environment, precompiler as Precompiler<BaseEnvironment>);
}
