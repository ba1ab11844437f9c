import { fail, TemplateLimitError } from "../errors/errors.ts";
import { watchPromises } from "./promise-watch.ts";
import { active, noteApplicationTurn, type Render, spend, within } from "./render.ts";

/** A value, or a promise of it. The runtime returns a promise only where it really met one, so one body serves all modes. */
export type MaybePromise<T> = T | PromiseLike<T>;

/** Code that yields each promise it needs, and is resumed with the result. */
export type Task<T> = Generator<unknown, T, unknown>;

/** Recursion that waits at each level never fills the stack, so it needs a bound of its own. */
const MAX_WAITING_TASKS = 5000;

/** Promises that are ready at once never give the event loop a turn, and only there can a signal be raised. */
const WAITS_PER_TURN = 8192;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<unknown>).then === "function";
}

export function refusePromise(promise: PromiseLike<unknown>): never {
  // Nobody will await it now, and its rejection must not end the process.
  watchPromises(promise);
  if (active.canWait) fail("a promise inside a list or dict is not awaited here; read it by subscript or in a loop");
  fail("a synchronous render met a promise; use renderAsync or generateAsync");
}

/** Takes the result of the application's code, and lets a promise through only where the render can wait for it. */
export function admit<T>(value: MaybePromise<T>): MaybePromise<T> {
  noteApplicationTurn();
  if (isThenable(value)) return active.canWait ? value : refusePromise(value);
  active.promises?.add(value);
  return value;
}

/** For code that cannot wait in any mode. */
export function settled<T>(value: MaybePromise<T>): T {
  return isThenable(value) ? refusePromise(value) : value;
}

/** Goes on with `next` at once, or, for a promise, later and in the same render. */
export function after<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isThenable(value) ? resume(value as PromiseLike<T>, next) : next(value);
}

function resume<T, R>(promise: PromiseLike<T>, next: (value: T) => MaybePromise<R>): Promise<R> {
  const render = active;
  render.promises?.search();
  return Promise.resolve(admit(promise)).then((value) => {
    render.promises?.add(value);
    render.options?.signal?.throwIfAborted();
    noteApplicationTurn();
    return within(render, () => next(value));
  });
}

/** Runs a task, without a promise unless it yields one. */
export function drive<T>(task: Task<T>): MaybePromise<T> {
  let step = task.next();
  while (!step.done && !active.canWait) step = throwRefusal(task, step.value as PromiseLike<unknown>);
  return step.done ? step.value : finish(task, step.value);
}

/** Raises the refusal inside the task, which knows the position. */
export function throwRefusal<T>(task: Task<T>, promise: PromiseLike<unknown>): IteratorResult<unknown, T> {
  try {
    return refusePromise(promise);
  } catch (error) {
    return task.throw(error);
  }
}

async function finish<T>(task: Task<T>, first: unknown): Promise<T> {
  const render = active;
  try {
    let step: IteratorResult<unknown, T> = { done: false, value: first };
    if (++render.waiting > MAX_WAITING_TASKS) step = task.throw(new TemplateLimitError("recursion is too deep"));
    while (!step.done) step = within(render, await continuation(task, step.value, render));
    return step.value;
  } finally {
    render.waiting--;
  }
}

/** Waits for what a task yielded, and gives the call that takes the task further. */
export async function continuation<T>(
  task: Task<T>,
  promise: unknown,
  render: Render,
): Promise<() => IteratorResult<unknown, T>> {
  const signal = render.options?.signal;
  try {
    // An abort or a timeout may leave this promise behind, and with it those in its result.
    if (signal || render.meter) render.promises?.add(promise);
    render.promises?.search();
    const timely = render.meter ? render.meter.wait(promise) : promise;
    const value = await (signal ? unlessAborted(timely, signal) : timely);
    render.promises?.add(value);
    if (signal && ++render.waits % WAITS_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve));
    noteApplicationTurn();
    return () => task.next(value);
  } catch (error) {
    return () => task.throw(error);
  }
}

function unlessAborted(promise: unknown, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(promise)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** `items.map(transform)`, waiting for each result that is a promise before going on to the next item. */
export function mapInOrder<T, R>(items: readonly T[], transform: (item: T) => MaybePromise<R>): MaybePromise<R[]> {
  const { length } = items;
  spend(length);
  const results = new Array<R>(length);
  for (let index = 0; index < length; index++) {
    const result = transform(items[index] as T);
    if (isThenable(result)) return drive(mapRest(items, transform, results.slice(0, index), result));
    results[index] = result;
  }
  return results;
}

function* mapRest<T, R>(items: readonly T[], transform: (item: T) => unknown, results: R[], first: unknown): Task<R[]> {
  results.push((yield first) as R);
  for (const item of items.slice(results.length)) {
    spend(1);
    const result = transform(item);
    results.push((isThenable(result) ? yield result : result) as R);
  }
  return results;
}
