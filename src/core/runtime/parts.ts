import { after, drive, type MaybePromise, type Task } from "../values/maybe-promise.ts";
import { active } from "../values/render.ts";
import type { BaseContext } from "./program.ts";
import { type Body, type DirectBody, newSink, type ResumableBody, type Sink } from "./program.ts";
import { underRulesOf } from "./visiting.ts";

/** A body with the context to run it in. The runtime picks parts, and the code of either variant runs them. */
export interface Part {
  readonly body: Body;
  readonly context: BaseContext;
}

export function rootPart(context: BaseContext, template = context.template): Part {
  return { body: underRulesOf(template.runtime, template.program(context.resumable).root, context.resumable), context };
}

/** The text of a part, for where it is a value. */
export function partValue(part: Part): MaybePromise<string> {
  return after(partText(part), (text) => active.escaping.marking?.take(text) ?? text);
}

/** The whole output of a part. */
export function partText({ body, context }: Part): MaybePromise<string> {
  if (!context.resumable) return (body as DirectBody)(context);
  const sink = newSink();
  const waiting = drive((body as ResumableBody)(context, sink));
  return waiting === undefined ? sink.text : after(waiting, () => sink.text);
}

/** One part that runs several in turn, asking for each only once those before it have run. */
export function inTurn(context: BaseContext, parts: Iterable<Part>): Part {
  function direct(): string {
    let text = "";
    for (const part of parts) text += partText(part);
    return text;
  }
  function* resumable(_context: BaseContext, sink: Sink): Task<void> {
    for (const part of parts) yield* (part.body as ResumableBody)(part.context, sink);
  }
  return { body: context.resumable ? resumable : direct, context };
}
