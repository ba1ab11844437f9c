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

function pathOf({ filename, templateName }: TemplateFrame): string {
  return `(${filename ?? templateName ?? "unknown path"})`;
}

function reasonOf(thrown: unknown): string {
  if (thrown instanceof TemplateSyntaxError) return thrown.reason;
  return thrown instanceof EngineError ? `Error: ${thrown.reason}` : String(thrown);
}

/** In Nunjucks's order, which error pages rely on: the templates that led to the fault, its place, and last the reason. */
export function renderError(thrown: unknown, path: string | undefined): TemplateError {
  const frames = (thrown as Partial<EngineError> | undefined)?.templateStack ?? [];
  const [origin] = frames;
  const files = frames.map(pathOf).filter((file, index, all) => file !== all[index - 1]);
  const [file = `(${path ?? "unknown path"})`, ...callers] = files;
  const place = origin ? `${file} [Line ${origin.lineno}, Column ${origin.column}]` : file;
  const error = new TemplateError(
    `${[...callers.reverse(), place].join("\n  Template render error: ")}\n  ${reasonOf(thrown)}`,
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
