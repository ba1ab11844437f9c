import { ChoiceLoader } from "../../../core/engine/loaders/choice-loader.ts";
import { DictLoader } from "../../../core/engine/loaders/dict-loader.ts";
import { unpack } from "../../../features/workers/packed-values.ts";
import { type Handler, serve } from "../../../features/workers/serve.ts";
import { Environment } from "../../../languages/jinja/environment.ts";
import type { EnvironmentOptions } from "../../../languages/jinja/options.ts";
import { FileSystemLoader } from "../file-system-loader.ts";
import { type Job, type Recipe, UNDEFINED_CLASSES } from "./recipe.ts";

export default serve(async (recipe: Recipe): Promise<Handler<Job, string>> => {
  const environment = await makeEnvironment(recipe);
  return async ({ name, context, locale }) => {
    const variables = unpack<Record<string, unknown>>(context);
    if (!recipe.async) return environment.getTemplate(name).render(variables, { locale });
    return (await environment.getTemplateAsync(name)).renderAsync(variables, { locale });
  };
});

async function makeEnvironment(recipe: Recipe): Promise<Environment> {
  const { searchPath, templates, undefinedClass, setup } = recipe;
  const loaders = [templates && new DictLoader(templates), searchPath && new FileSystemLoader(searchPath)];
  const options: EnvironmentOptions = {
    ...recipe.options,
    loader: new ChoiceLoader(loaders.filter((loader) => loader !== undefined)),
    undefined: UNDEFINED_CLASSES[undefinedClass],
  };
  const environment = new Environment(options);
  if (setup === undefined) return environment;
  const { default: exported } = await import(setup);
  if (exported instanceof Environment) return exported;
  if (typeof exported !== "function")
    throw new TypeError(`${setup} must export an Environment or a function by default`);
  const returned: unknown = await exported(environment);
  return returned instanceof Environment ? returned : environment;
}
