import { type Eventual, isThenable } from "../values/eventual.ts";

/** Goes on with `next` at once, or when the promise is kept. Unlike `after`, it is for work that is no one render's. */
export function andThen<T, R>(value: Eventual<T>, next: (value: T) => Eventual<R>): Eventual<R> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value);
}
