import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import { isThenable, type MaybePromise, type Task } from "../../core/values/maybe-promise.ts";
import { newRender, within } from "../../core/values/render.ts";

/**
 * A route may change its data as soon as `res.render` returns, and even `await` of a plain value would start the render
 * after that. So the steps before a render are tasks, which pause only for a real promise.
 */

/** `await`, for a task. */
export function* waitFor<T>(value: MaybePromise<T>): Task<T> {
  return (isThenable(value) ? yield value : value) as T;
}

/** Runs a task outside any render, without a promise unless it yields one. */
export function runEagerly<T>(task: Task<T>, step = task.next()): MaybePromise<T> {
  if (step.done) return step.value;
  return Promise.resolve(step.value).then(
    (value) => runEagerly(task, task.next(value)),
    (error: unknown) => runEagerly(task, task.throw(error)),
  );
}

/** `getTemplateAsync`, without a promise unless the loader gives one. */
export function loadEagerly({ runtime }: BaseEnvironment, name: string): MaybePromise<BaseTemplate> {
  return within(newRender(runtime, true), () => runtime.load(name));
}

/** The same chunks, of which the first is made now. */
export function startEagerly(chunks: AsyncGenerator<string, void, undefined>): AsyncGenerator<string, void, undefined> {
  const first = chunks.next();
  first.catch(() => {});
  return (async function* () {
    try {
      const step = await first;
      if (!step.done) yield step.value;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  })();
}
