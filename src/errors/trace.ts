import { attach, TemplateError, type TemplateFrame, TemplateLimitError, TemplateSyntaxError } from "./errors.ts";
import { debugAt, formatExcerpt } from "./excerpt.ts";
import { displayName, positionAt, type Source, type Span } from "./source.ts";

/** Endless recursion would otherwise list thousands of frames. */
const MAX_FRAMES = 16;

/** The frames of each error that is still on its way out of a render. */
const openTraces = new WeakMap<object, TemplateFrame[]>();

/** Records that `thrown` passed through this place, and returns what to throw on. The first place is its position. */
export function locate(thrown: unknown, source: Source, span: Span): unknown {
  if (!hasStackLeft()) return thrown;
  const error = translateExhaustion(thrown);
  if (typeof error !== "object" || error === null) return error;
  const frames = openTraces.get(error) ?? [];
  if (frames.length >= MAX_FRAMES) return error;

  const frame = { templateName: source.name, filename: source.filename, ...positionAt(source.text, span.start) };
  if (frames.length === 0) {
    const reason = error instanceof TemplateError ? error.reason : String((error as Error).message);
    attach(error, { ...frame, templateStack: frames, templateDebug: debugAt(source, span, reason) });
    openTraces.set(error, frames);
  }
  frames.push(frame);
  if (error instanceof TemplateError) rewriteMessage(error);
  return error;
}

/** V8 ends the process if it has to compile a regular expression on a full stack. Each argument takes room there. */
function hasStackLeft(): boolean {
  try {
    return Reflect.apply(Boolean, undefined, new Array(4096).fill(true));
  } catch {
    return false;
  }
}

/** Ends the trace of an application's error, which may be one object thrown into many renders. */
export function closeTrace(thrown: unknown): unknown {
  const error = translateExhaustion(thrown);
  if (!(error instanceof TemplateError)) openTraces.delete(error as object);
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

function rewriteMessage(error: TemplateError): void {
  const [origin, ...callers] = error.templateStack.map(
    ({ templateName: name, filename, lineno, column }) => `${displayName({ name, filename })}:${lineno}:${column}`,
  );
  const chain = callers.filter((place, index) => place !== callers[index - 1]).map((place) => `\n  from ${place}`);
  const message = `${origin}: ${error.reason}\n${formatExcerpt(error.templateDebug)}${chain.join("")}`;
  const calls = error.stack?.split(`: ${error.message}`).at(-1) ?? "";
  error.message = message;
  error.stack = `${error.name}: ${message}${calls}`;
}

/**
 * JavaScript engines tell of a full stack or an oversized value only by the message. Where the stack fills as
 * V8 compiles a pattern, such as one of these, the error is a `SyntaxError`.
 */
function translateExhaustion(error: unknown): unknown {
  if (!(error instanceof Error) || !["RangeError", "InternalError", "SyntaxError"].includes(error.name)) return error;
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
