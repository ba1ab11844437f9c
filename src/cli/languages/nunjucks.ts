import type { BaseOptions } from "../../engine/options.ts";
import { NunjucksEnvironment } from "../../languages/nunjucks/environment.ts";
import { applyPlugins } from "../plugins.ts";
import type { Settings } from "../setting-list.ts";

export async function createNunjucksEnvironment(settings: Settings, base: BaseOptions): Promise<NunjucksEnvironment> {
  const { trimBlocks, lstripBlocks, jinjaCompat } = settings;
  const environment = new NunjucksEnvironment({
    trimBlocks,
    lstripBlocks,
    jinjaCompat,
    throwOnUndefined: settings.undefined === "strict",
    tags: {
      blockStart: settings.blockStartString,
      blockEnd: settings.blockEndString,
      variableStart: settings.variableStartString,
      variableEnd: settings.variableEndString,
      commentStart: settings.commentStartString,
      commentEnd: settings.commentEndString,
    },
    ...base,
  });
  await applyPlugins(environment, settings);
  return environment;
}
