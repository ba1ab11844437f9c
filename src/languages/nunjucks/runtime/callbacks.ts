import { fail } from "../../../core/errors/errors.ts";
import { isPromise } from "../../../core/errors/realms.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";

export type Done = (error?: unknown, value?: unknown) => void;

/** What `start` hands to its callback: at once if it does so at once, and otherwise as a promise. */
export function fromCallback(what: string, start: (done: Done) => unknown): MaybePromise<unknown> {
  let outcome: [unknown, unknown] | undefined;
  let done: Done = (error, value) => {
    outcome ??= [error, value];
  };
  const started = start((error, value) => done(error, value));
  // An `async` function that throws never gets to call back.
  if (isPromise(started)) started.catch((error) => done(error));
  if (outcome?.[0]) throw outcome[0];
  if (outcome) return outcome[1];
  if (!active.canWait) fail(`${what} is asynchronous, so the render needs a callback`);
  return new Promise((resolve, reject) => {
    done = (error, value) => (error ? reject(error) : resolve(value));
  });
}
