import {
  attach,
  TemplateError as EngineError,
  type TemplateFrame,
  TemplateSyntaxError,
} from "../../../core/errors/errors.ts";

/** What a render throws. Tools match its name, and the `[Line N, Column M]` in its message. */
export class TemplateError extends Error {
  override name = "Template render error";
  declare cause?: Error | undefined;
  /** Both count from 1. */
  declare lineno: number;
  declare colno: number;

  constructor(message: string | Error, lineno?: number, colno?: number) {
    super(typeof message === "string" ? message : `${message.name}: ${message.message}`);
    attach(this, { lineno, colno, cause: typeof message === "string" ? undefined : message });
  }
}

function placeOf({ filename, templateName, lineno, column }: TemplateFrame): string {
  return `(${filename ?? templateName ?? "unknown path"}) [Line ${lineno}, Column ${column}]`;
}

function reasonOf(thrown: unknown): string {
  if (thrown instanceof TemplateSyntaxError) return thrown.reason;
  return thrown instanceof EngineError ? `Error: ${thrown.reason}` : String(thrown);
}

/** The place of the fault comes first, then the reason, then each place that led there. */
export function renderError(thrown: unknown, path: string | undefined): TemplateError {
  const [origin, ...callers] = (thrown as Partial<EngineError> | undefined)?.templateStack ?? [];
  const chain = new Set(
    callers.map(
      ({ filename, templateName, lineno }) => `\n  from ${filename ?? templateName ?? "unknown path"}:${lineno}`,
    ),
  );
  const place = origin ? placeOf(origin) : `(${path ?? "unknown path"})`;
  const error = new TemplateError(
    `${place}\n  ${reasonOf(thrown)}${[...chain].join("")}`,
    origin?.lineno,
    origin?.column,
  );
  attach(error, { cause: thrown });
  return error;
}

/** A callback in the style of Node: an error, or `null` and the result. */
export type Callback<E, T> = (error: E | null, result: T | null) => void;
/** The callback of a render. */
export type TemplateCallback<T> = Callback<TemplateError, T>;

/** Calls back later, and outside any promise, so that an error in the callback is the application's own. */
export function callBack<T>(work: () => T | PromiseLike<T>, callback: Callback<never, T>): void {
  new Promise<T>((resolve) => resolve(work())).then(
    (result) => queueMicrotask(() => callback(null, result)),
    (error) => queueMicrotask(() => (callback as (error: unknown) => void)(error)),
  );
}
