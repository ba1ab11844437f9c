import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";

/** Goes on with `next` at once, or when the promise is kept. Unlike `after`, it is for work that is no one render's. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value);
}
