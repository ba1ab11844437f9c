import * as errors from "../../core/errors/errors.ts";
import { isError } from "../../core/errors/realms.ts";

/** An error on its way to another thread. A structured clone would drop its class and its position. */
export interface PackedError {
  /** The nearest of its classes that both threads know. */
  readonly kind: string;
  readonly properties: Readonly<Record<string, unknown>>;
}

/** By the names they are exported under, since a bundler may change a class's own. */
const PROTOTYPES = new Map<string, object>(
  Object.entries({ ...errors, Error, TypeError, RangeError, SyntaxError, ReferenceError, URIError }).map(
    ([name, { prototype }]) => [name, prototype],
  ),
);

function kindOf(error: object): string {
  const prototype: object | null = Object.getPrototypeOf(error);
  // An error of another realm has none of our prototypes.
  if (!prototype) return "Error";
  return [...PROTOTYPES].find(([, known]) => known === prototype)?.[0] ?? kindOf(prototype);
}

export function packError(thrown: unknown): PackedError {
  const error = isError(thrown) ? thrown : new Error(String(thrown));
  const keys = ["name", "message", ...Object.getOwnPropertyNames(error)];
  const properties = keys.map((key) => [key, Reflect.get(error, key)]).filter(([, value]) => isCloneable(value));
  return { kind: kindOf(error), properties: Object.fromEntries(properties) };
}

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

export function unpackError({ kind, properties }: PackedError): Error {
  const error: Error = Object.setPrototypeOf(new Error(), PROTOTYPES.get(kind) ?? Error.prototype);
  errors.attach(error, properties);
  return error;
}
