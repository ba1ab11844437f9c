import type { BaseContext, Sink } from "../../../../core/runtime/program.ts";
import { type Body, type DirectBody, newSink, type ResumableBody } from "../../../../core/runtime/program.ts";
import type { Task } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { scanned } from "../../../../core/values/texts.ts";
import { skipSpace, skipSpaceBack, stripSpace } from "../../../../python/whitespace.ts";

/** The same body, less the white space at the ends of its output. */
export function trimmed(body: Body, resumable: boolean): Body {
  if (!resumable) return (context: BaseContext) => stripSpace(scanned((body as DirectBody)(context)));
  return (context: BaseContext, sink: Sink) => streamTrimmed(body as ResumableBody, context, sink);
}

/** Hands the output on at each pause, and holds white space back until more text follows it. */
function* streamTrimmed(body: ResumableBody, context: BaseContext, sink: Sink): Task<void> {
  const own = newSink(sink.limit);
  const task = body(context, own);
  let held: string | undefined;
  const handOn = (): void => {
    const text = scanned(own.text);
    const end = skipSpaceBack(text, text.length);
    own.text = "";
    if (end > 0) sink.text += held === undefined ? text.slice(skipSpace(text, 0), end) : held + text.slice(0, end);
    if (end > 0) held = text.slice(end);
    else if (held !== undefined) held += text;
    active.meter?.checkText(held?.length ?? 0, 0);
  };
  try {
    for (let step = task.next(); !step.done; ) {
      handOn();
      let result: unknown;
      try {
        if (step.value !== undefined || sink.text.length >= sink.limit) result = yield step.value;
      } catch (error) {
        step = task.throw(error);
        continue;
      }
      step = task.next(result);
    }
  } finally {
    handOn();
  }
}
