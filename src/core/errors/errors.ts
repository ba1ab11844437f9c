import { debugWithoutSource, type TemplateDebug } from "./excerpt.ts";
import type { Position } from "./source.ts";

/** One step of the chain of templates, macros and blocks that led to an error. */
export interface TemplateFrame extends Position {
  readonly templateName: string | undefined;
  readonly filename: string | undefined;
}

/** One place where a loader looked for a template. */
export interface TriedPlace {
  /** The loader's class name. */
  readonly loader: string;
  /** The path or key that it tried. */
  readonly place: string;
}

/** A reason may quote a template's value, of any length, and is copied several times. */
const LONGEST_REASON = 10_000;

/** The base of all errors that Jingu raises. `message` holds the cause, the position and an excerpt. */
export class TemplateError extends Error {
  /** The name of the class. */
  override name = "TemplateError";
  /** The cause alone, without position or excerpt. */
  readonly reason: string;
  /** The name of the template that has the error. */
  declare readonly templateName: string | undefined;
  /** The template's file, if it has one. */
  declare readonly filename: string | undefined;
  /** The line of the error, counted from 1. */
  declare readonly lineno: number | undefined;
  /** The column of the error, counted from 1. */
  declare readonly column: number | undefined;
  /** Where the error arose, then each place that led there. */
  declare readonly templateStack: readonly TemplateFrame[];
  /** The source around the error, for a debug page. */
  declare readonly templateDebug: TemplateDebug;

  constructor(reason: string, options?: ErrorOptions) {
    const shown = reason?.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON)}…` : reason;
    super(shown, options);
    this.reason = shown;
    attach(this, { templateStack: [], templateDebug: debugWithoutSource(shown) });
  }
}

/** Adds properties that stay out of the way when the error is logged or serialised. */
export function attach(error: object, properties: Readonly<Record<string, unknown>>): void {
  for (const [key, value] of Object.entries(properties)) {
    Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
  }
}

/** The text is not a template. */
export class TemplateSyntaxError extends TemplateError {
  override name = "TemplateSyntaxError";
}

/** The template parses but cannot be right, as with an unknown filter. */
export class TemplateAssertionError extends TemplateSyntaxError {
  override name = "TemplateAssertionError";
}

/** No loader has the template. */
export class TemplateNotFound extends TemplateError {
  override name = "TemplateNotFound";
  /** The names that were asked for. */
  readonly templates: readonly string[];
  /** Each loader and place that was tried, in order. */
  readonly tried: readonly TriedPlace[];

  constructor(name: string | readonly string[], tried: readonly TriedPlace[] = [], reason?: string) {
    const templates = typeof name === "string" ? [name] : name;
    super(reason ?? describeMissing(templates, tried));
    this.templates = templates;
    this.tried = tried;
  }
}

/** No loader has any template of a list. */
export class TemplatesNotFound extends TemplateNotFound {
  override name = "TemplatesNotFound";
}

function describeMissing(names: readonly string[], tried: readonly TriedPlace[]): string {
  if (names.length === 0) return "the list of templates to choose from is empty";
  const asked = new Set(names);
  const places = tried.filter(({ place }) => !asked.has(place)).map(({ place }) => place);
  const missing = `template ${names.map((name) => `'${name}'`).join(" or ")} not found`;
  return places.length > 0 ? `${missing} (tried ${places.join(", ")})` : missing;
}

/** An error met while rendering. It also stands for Python's `TypeError`, `ValueError` and the like. */
export class TemplateRuntimeError extends TemplateError {
  override name = "TemplateRuntimeError";
}

/** An undefined value was used in a way that its kind does not allow. */
export class UndefinedError extends TemplateRuntimeError {
  override name = "UndefinedError";
}

/** A sandboxed template tried something that the sandbox forbids. */
export class SecurityError extends TemplateRuntimeError {
  override name = "SecurityError";
}

/** A template went past a limit on depth, work, time or size. */
export class TemplateLimitError extends TemplateRuntimeError {
  override name = "TemplateLimitError";
}

export function fail(reason: string): never {
  throw new TemplateRuntimeError(reason);
}
