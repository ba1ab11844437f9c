import { TemplateNotFound, TemplatesNotFound } from "../errors/errors.ts";
import { failType } from "../values/kinds.ts";
import { isStr } from "../values/markup.ts";
import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";
import { active, within } from "../values/render.ts";
import { asUndefined, isUndefined, requireDefined } from "../values/undefined.ts";
import { candidateNames } from "./names.ts";
import type { RunnableTemplate } from "./program.ts";
import { TemplateValue } from "./template-value.ts";

export type Load = (name: string) => MaybePromise<RunnableTemplate>;

/** The template that a name stands for, or the template itself. */
export function oneTemplate(wanted: unknown, load: Load): MaybePromise<RunnableTemplate> {
  if (isStr(wanted)) return load(wanted.toString());
  if (wanted instanceof TemplateValue) return wanted as RunnableTemplate;
  requireDefined(wanted);
  // So that `include [page.layout, "default.html"]` passes over a layout that is not set.
  if (wanted === null) throw new TemplateNotFound("None");
  failType("the name of a template", wanted);
}

/** Gives what `attempt` gives, or where that finds no template, now or later, what `recover` gives. */
export function ifNotFound<T>(
  attempt: () => MaybePromise<T>,
  recover: (error: TemplateNotFound) => MaybePromise<T>,
): MaybePromise<T> {
  const render = active;
  const handle = (error: unknown): MaybePromise<T> => {
    if (error instanceof TemplateNotFound) return within(render, () => recover(error));
    throw error;
  };
  let result: MaybePromise<T>;
  try {
    result = attempt();
  } catch (error) {
    return handle(error);
  }
  return isThenable(result) ? Promise.resolve(result).catch(handle) : result;
}

/** The first of the candidates that exists. Undefined ones are passed over. */
export function firstTemplate(candidates: readonly unknown[], load: Load): MaybePromise<RunnableTemplate> {
  const misses: TemplateNotFound[] = [];
  const skip = (error: TemplateNotFound): MaybePromise<undefined> => void misses.push(error);
  const search = (from: number): MaybePromise<RunnableTemplate> => {
    for (let index = from; index < candidates.length; index++) {
      if (isUndefined(candidates[index])) continue;
      const found = ifNotFound<RunnableTemplate | undefined>(() => oneTemplate(candidates[index], load), skip);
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

/** The template that `from` means by this name. */
export function loadMentioned(from: RunnableTemplate, name: string): MaybePromise<RunnableTemplate> {
  return loaderOfMentioned(from, name)();
}

/** The same for a name that is loaded many times, and has to be resolved only once. */
export function loaderOfMentioned(
  { runtime, name: parent }: RunnableTemplate,
  name: string,
): () => MaybePromise<RunnableTemplate> {
  const candidates = candidateNames(name, parent, runtime.joinPath);
  const loadFirst = runtime.loaderOf(candidates[0] as string);
  if (candidates.length === 1) return loadFirst;
  return () =>
    ifNotFound(loadFirst, (firstError) =>
      ifNotFound(
        () => runtime.load(candidates[1] as string),
        () => {
          throw firstError;
        },
      ),
    );
}
