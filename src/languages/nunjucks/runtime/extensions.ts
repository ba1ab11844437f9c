import { fail } from "../../../core/errors/errors.ts";
import { after, isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active, within } from "../../../core/values/render.ts";
import { type Done, fromCallback } from "./callbacks.ts";
import { hold } from "./calls.ts";
import type { Context } from "./context.ts";
import type { Callable, Fields } from "./members.ts";

type Body = () => MaybePromise<string>;

/** Leaves an extension that asked for the text of a body at once, where the body has to wait. */
const NOT_READY = Symbol("the body of the tag is waiting for an async filter or tag");

/**
 * Calls an extension's method with the context, the arguments, a function for each body and, if async, a callback.
 * Where it wants a body's text at once and the body has to wait, it is called again once the text is there.
 */
export function callExtension(
  context: Context,
  name: string,
  method: string,
  args: readonly unknown[],
  bodies: readonly (Body | null)[],
  isAsync: boolean,
): MaybePromise<unknown> {
  const extension = (context.env.getExtension?.(name) ?? fail(`extension not found: ${name}`)) as Fields;
  if (typeof extension[method] !== "function") fail(`the extension '${name}' has no method '${method}'`);
  const render = active;
  const texts: string[] = [];

  function attempt(): MaybePromise<unknown> {
    let taken = 0;
    let pending: PromiseLike<string> | undefined;
    const contentOf = (body: Body) => (done?: Done) => {
      if (done) return handOver(() => within(render, body), done);
      if (pending) throw NOT_READY;
      const text = texts[taken] ?? within(render, body);
      if (isThenable(text)) {
        pending = text as PromiseLike<string>;
        throw NOT_READY;
      }
      texts[taken++] = text;
      return text;
    };
    const all = [context, ...args, ...bodies.map((body) => body && contentOf(body))];
    const call = (...last: Done[]): unknown => (extension[method] as Callable)(...all, ...last);
    const again = (): MaybePromise<unknown> =>
      after(pending as PromiseLike<string>, (text) => {
        texts.push(text);
        return attempt();
      });
    try {
      const result = isAsync ? fromCallback(`the extension '${name}'`, call) : hold(call());
      if (!isThenable(result)) return pending ? again() : result;
      return Promise.resolve(result).catch((error) => (pending ? within(render, again) : Promise.reject(error)));
    } catch (error) {
      if (pending) return again();
      throw error;
    }
  }

  return attempt();
}

function handOver(body: Body, done: Done): string | undefined {
  const text = body();
  if (!isThenable(text)) {
    done(null, text);
    return text;
  }
  Promise.resolve(text)
    .then((ready) => done(null, ready))
    .catch(done);
  return undefined;
}
