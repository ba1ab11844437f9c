import { attach, TemplateError, type TemplateFrame, TemplateLimitError, TemplateSyntaxError } from "./errors.ts";
import { debugAt, formatExcerpt } from "./excerpt.ts";
import { isError } from "./realms.ts";
import { displayName, positionAt, type Source, type Span } from "./source.ts";

/** Endless recursion would otherwise list thousands of frames. */
const MAX_FRAMES = 16;

/** The places that an error has passed. */
interface Trace {
  readonly frames: TemplateFrame[];
  /** The serial number of the render that the error is leaving: 0 after the last, and `undefined` before the first. */
  render: number | undefined;
  /** What has been added to the `stack` of an application's error. */
  addition: string;
}

const traces = new WeakMap<object, Trace>();

/** Records that `thrown` passed through this place, and returns what to throw on. The first place is its position. */
export function locate(thrown: unknown, source: Source, span: Span, render?: number): unknown {
  if (!hasStackLeft()) return thrown;
  const error = translateExhaustion(thrown);
  if (typeof error !== "object" || error === null) return error;
  const trace = traceOf(error, render);
  const { frames } = trace;
  if (frames.length >= MAX_FRAMES) return error;

  const frame = { templateName: source.name, filename: source.filename, ...positionAt(source.text, span.start) };
  if (frames.length === 0) {
    const reason = error instanceof TemplateError ? error.reason : String((error as Error).message);
    attach(error, { ...frame, templateStack: frames, templateDebug: debugAt(source, span, reason) });
  }
  frames.push(frame);
  if (error instanceof TemplateError) rewriteMessage(error, frames);
  else extendStack(error, trace);
  return error;
}

/** For what the application's code throws while its tag is being parsed. The innermost tag is the place. */
export function locateInTag(thrown: unknown, source: Source, tag: Span): unknown {
  const isNew = isError(thrown) && !(thrown instanceof TemplateError) && !traces.has(thrown);
  return isNew ? locate(thrown, source, tag) : thrown;
}

/** An application's error may be one object that is thrown into many renders. Each of them starts its trace anew. */
function traceOf(error: object, render: number | undefined): Trace {
  const last = traces.get(error);
  const goesOn = last && (error instanceof TemplateError || (render && (last.render ?? render) === render));
  if (goesOn) return Object.assign(last, { render });
  const trace: Trace = { frames: [], render, addition: last?.addition ?? "" };
  traces.set(error, trace);
  return trace;
}

/** V8 ends the process if it has to compile a regular expression on a full stack. Each argument takes room there. */
function hasStackLeft(): boolean {
  try {
    return Reflect.apply(Boolean, undefined, new Array(4096).fill(true));
  } catch {
    return false;
  }
}

/** The error leaves a render. Its trace goes on only in `outer`, the render whose filter or function started that one. */
export function closeTrace(thrown: unknown, outer = 0): unknown {
  const error = translateExhaustion(thrown);
  const trace = traces.get(error as object);
  if (trace) trace.render = outer;
  return error;
}

export function syntaxError(
  reason: string,
  source: Source,
  span: Span,
  kind: typeof TemplateSyntaxError = TemplateSyntaxError,
): TemplateSyntaxError {
  return locate(new kind(reason), source, span) as TemplateSyntaxError;
}

function placeOf({ templateName: name, filename, lineno, column }: TemplateFrame): string {
  return `${displayName({ name, filename })}:${lineno}:${column}`;
}

/** A logger prints the `stack`, so the template's places follow the calls there. A frozen error stays as it is. */
function extendStack(error: object, trace: Trace): void {
  const { stack } = error as Partial<Error>;
  if (typeof stack !== "string") return;
  const calls = trace.addition ? stack.replace(trace.addition, "") : stack;
  const places = trace.frames.map(placeOf).filter((place, index, all) => place !== all[index - 1]);
  trace.addition = places.map((place) => `\n    at template (${place})`).join("");
  Reflect.set(error, "stack", calls + trace.addition);
}

function rewriteMessage(error: TemplateError, frames: readonly TemplateFrame[]): void {
  const [origin, ...callers] = frames.map(placeOf);
  const chain = callers.filter((place, index) => place !== callers[index - 1]).map((place) => `\n  from ${place}`);
  const message = `${origin}: ${error.reason}\n${formatExcerpt(error.templateDebug)}${chain.join("")}`;
  const calls = error.stack?.split(`: ${error.message}`).at(-1) ?? "";
  // Assignment would throw where the application has frozen the error.
  Reflect.set(error, "message", message);
  Reflect.set(error, "stack", `${error.name}: ${message}${calls}`);
}

/**
 * JavaScript engines tell of a full stack or an oversized value only by the message. Where the stack fills as
 * V8 compiles a pattern, such as one of these, the error is a `SyntaxError`.
 */
function translateExhaustion(error: unknown): unknown {
  if (!isError(error) || !["RangeError", "InternalError", "SyntaxError"].includes(error.name)) return error;
  if (/call stack size exceeded|: stack overflow$|too much recursion/i.test(error.message)) {
    return new TemplateLimitError("recursion is too deep", { cause: error });
  }
  if (
    error.name !== "SyntaxError" &&
    /invalid (string|array) length|bigint.*(size|too)|maximum size|size overflow/i.test(error.message)
  ) {
    return new TemplateLimitError("a value grew too large", { cause: error });
  }
  return error;
}
