import { closeTrace } from "../errors/trace.ts";
import { continuation, isThenable, type Task, throwRefusal } from "../values/maybe-promise.ts";
import { activate, active, type Render, within } from "../values/render.ts";
import type { Part } from "./parts.ts";
import { newSink, type ResumableBody, type Sink } from "./program.ts";

/** The ways to run a part from start to end as one render. */

/** Lets the application's generators and cursors that a `break` or an error left behind clean up. */
function closeIterators({ openIterators }: Render): unknown[] {
  return [...(openIterators ?? [])].reverse().map((iterator) => iterator.return?.());
}

export function runToEnd<A, T>(render: Render, work: (argument: A) => T, argument: A): T {
  const previous = activate(render);
  try {
    return work(argument);
  } catch (error) {
    throw closeTrace(error, previous.serial);
  } finally {
    activate(previous);
    if (render.openIterators) closeIterators(render);
  }
}

/** A resumable part that is under way. */
class Run {
  readonly render: Render;
  readonly sink: Sink;
  readonly task: Task<void>;
  #handedOn = 0;

  constructor(render: Render, { body, context }: Part, limit: number) {
    this.render = render;
    this.sink = newSink(limit);
    this.task = (body as ResumableBody)(context, this.sink);
  }

  readonly proceed = (): IteratorResult<unknown, void> => this.task.next();

  take(): string {
    const { text } = this.sink;
    this.sink.text = "";
    this.#handedOn += text.length;
    this.render.meter?.handOver(this.#handedOn);
    return text;
  }
}

/** Yields the output in chunks of at least `limit` characters. What was written before an error comes out before it. */
export function* chunks(render: Render, part: Part, limit: number): Generator<string, void, undefined> {
  const run = new Run(render, part, limit);
  try {
    for (let step = within(render, run.proceed); !step.done; ) {
      const promise = step.value as PromiseLike<unknown> | undefined;
      if (promise === undefined) yield run.take();
      render.meter?.resume();
      step = within(render, promise === undefined ? run.proceed : () => throwRefusal(run.task, promise));
    }
    if (run.sink.text !== "") yield run.take();
  } catch (error) {
    if (run.sink.text !== "") yield run.take();
    throw closeTrace(error, active.serial);
  } finally {
    closeIterators(render);
  }
}

/** Like `chunks`, and also hands on what there is before each wait, so that slow data holds back only what follows it. */
export async function* chunksAsync(render: Render, part: Part, limit: number): AsyncGenerator<string, void, undefined> {
  const run = new Run(render, part, limit);
  const signal = render.options?.signal;
  try {
    signal?.throwIfAborted();
    for (let step = within(render, run.proceed); !step.done; ) {
      // Subscribing first keeps a promise that fails while the reader is busy from counting as unhandled.
      const resumption = step.value === undefined ? run.proceed : continuation(run.task, step.value, render);
      render.promises?.search();
      if (run.sink.text !== "") yield run.take();
      render.meter?.resume();
      const resume = typeof resumption === "function" ? resumption : await resumption;
      signal?.throwIfAborted();
      step = within(render, resume);
    }
    render.promises?.search();
    if (run.sink.text !== "") yield run.take();
  } catch (error) {
    render.promises?.search();
    if (run.sink.text !== "" && !signal?.aborted) yield run.take();
    throw closeTrace(error);
  } finally {
    if (render.openIterators) await closeAsyncIterators(render);
    render.meter?.pause();
  }
}

/** After an abort or a timeout an iterator may be stuck in `next`, and would hold up its `return` just as long. */
async function closeAsyncIterators(render: Render): Promise<void> {
  const closing = Promise.allSettled(closeIterators(render));
  render.meter?.resume();
  if (!render.options?.signal?.aborted) await (render.meter?.wait(closing).catch(() => {}) ?? closing);
}

/** A render that meets no promise makes none but the one that it returns. */
export function runToEndAsync<A, T>(render: Render, work: (argument: A) => T, argument: A): Promise<Awaited<T>> {
  const previous = activate(render);
  let outcome: T | Promise<never>;
  try {
    render.options?.signal?.throwIfAborted();
    outcome = work(argument);
  } catch (error) {
    outcome = Promise.reject(error);
  } finally {
    activate(previous);
  }
  if (isThenable(outcome) || render.openIterators) return finishAsync(render, outcome, previous);
  render.promises?.glance();
  return Promise.resolve(outcome);
}

async function finishAsync<T>(render: Render, outcome: T, outer: Render): Promise<Awaited<T>> {
  try {
    return await outcome;
  } catch (error) {
    throw closeTrace(error, outer.serial);
  } finally {
    render.promises?.search();
    if (render.openIterators) await closeAsyncIterators(render);
    render.meter?.pause();
  }
}
