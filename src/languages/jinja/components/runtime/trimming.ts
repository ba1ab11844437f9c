import type { BaseContext, Sink } from "../../../../core/runtime/program.ts";
import { type Body, type DirectBody, newSink, type ResumableBody } from "../../../../core/runtime/program.ts";
import type { Task } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { scanned } from "../../../../core/values/texts.ts";
import { isMarkAt } from "../../../../html/escaping/marks.ts";
import { isSpaceAt } from "../../../../python/whitespace.ts";

/** The same body, less the white space at the ends of its output. */
export function trimmed(body: Body, resumable: boolean): Body {
  if (!resumable) return (context: BaseContext) => trim(scanned((body as DirectBody)(context)));
  return (context: BaseContext, sink: Sink) => streamTrimmed(body as ResumableBody, context, sink);
}

/** Hands the output on at each pause, and holds white space back until more text follows it. */
function* streamTrimmed(body: ResumableBody, context: BaseContext, sink: Sink): Task<void> {
  const own = newSink(sink.limit);
  const task = body(context, own);
  let held = "";
  let hasBegun = false;
  const handOn = (): void => {
    const text = scanned(own.text);
    const end = endOfText(text);
    own.text = "";
    if (end > 0) sink.text += hasBegun ? held + text.slice(0, end) : trim(held + text.slice(0, end));
    held = end > 0 ? text.slice(end) : held + text;
    hasBegun ||= end > 0;
    active.meter?.checkText(held.length, 0);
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
    sink.text += marksIn(held);
  }
}

function trim(text: string): string {
  const end = endOfText(text);
  let start = 0;
  while (start < end && isBlankAt(text, start)) start++;
  return marksIn(text.slice(0, start)) + text.slice(start, end) + marksIn(text.slice(end));
}

function endOfText(text: string): number {
  let end = text.length;
  while (end > 0 && isBlankAt(text, end - 1)) end--;
  return end;
}

/** The marks that contextual escaping puts around a value must stay, and must not shield white space. */
function isBlankAt(text: string, offset: number): boolean {
  return isSpaceAt(text, offset) || isMarkAt(text, offset);
}

function marksIn(blank: string): string {
  let marks = "";
  for (let offset = 0; offset < blank.length; offset++) if (isMarkAt(blank, offset)) marks += blank[offset];
  return marks;
}
