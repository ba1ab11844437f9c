import { TemplateNotFound, TemplatesNotFound } from "../errors/errors.ts";
import { type Eventual, isThenable } from "../values/eventual.ts";
import { failType } from "../values/kinds.ts";
import { isStr } from "../values/markup.ts";
import { active, within } from "../values/render.ts";
import { asUndefined, isUndefined, requireDefined } from "../values/undefined.ts";
import type { CompiledTemplate } from "./template.ts";
import { TemplateValue } from "./template-value.ts";

export type Load = (name: string) => Eventual<CompiledTemplate>;

/** The template that a name stands for, or the template itself. */
export function oneTemplate(wanted: unknown, load: Load): Eventual<CompiledTemplate> {
  if (isStr(wanted)) return load(wanted.toString());
  if (wanted instanceof TemplateValue) return wanted as CompiledTemplate;
  requireDefined(wanted);
  // So that `include [page.layout, "default.html"]` passes over a layout that is not set.
  if (wanted === null) throw new TemplateNotFound("None");
  failType("the name of a template", wanted);
}

/** Gives what `attempt` gives, or where that finds no template, now or later, what `recover` gives. */
export function ifNotFound<T>(
  attempt: () => Eventual<T>,
  recover: (error: TemplateNotFound) => Eventual<T>,
): Eventual<T> {
  const render = active;
  const handle = (error: unknown): Eventual<T> => {
    if (error instanceof TemplateNotFound) return within(render, () => recover(error));
    throw error;
  };
  let result: Eventual<T>;
  try {
    result = attempt();
  } catch (error) {
    return handle(error);
  }
  return isThenable(result) ? Promise.resolve(result).catch(handle) : result;
}

/** The first of the candidates that exists. Undefined ones are passed over. */
export function firstTemplate(candidates: readonly unknown[], load: Load): Eventual<CompiledTemplate> {
  const misses: TemplateNotFound[] = [];
  const skip = (error: TemplateNotFound): Eventual<undefined> => void misses.push(error);
  const search = (from: number): Eventual<CompiledTemplate> => {
    for (let index = from; index < candidates.length; index++) {
      if (isUndefined(candidates[index])) continue;
      const found = ifNotFound<CompiledTemplate | undefined>(() => oneTemplate(candidates[index], load), skip);
      if (!isThenable(found)) {
        if (found) return found;
        continue;
      }
      const render = active;
      return Promise.resolve(found).then((template) => template ?? within(render, () => search(index + 1)));
    }
    const names = candidates.map((name) => (isUndefined(name) ? asUndefined(name).message : String(name)));
    const tried = misses.flatMap((miss) => miss.tried);
    throw new TemplatesNotFound(names, tried);
  };
  return search(0);
}
