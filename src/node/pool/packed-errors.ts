import * as errors from "../../errors/errors.ts";

/** An error on its way to another thread. A structured clone would drop its class and its position. */
export interface PackedError {
  /** The nearest of its classes that both threads know. */
  readonly kind: string;
  readonly properties: Readonly<Record<string, unknown>>;
}

const CLASSES = new Map<string, { readonly prototype: object }>([
  ...Object.entries(errors).filter(([, exported]) => exported.prototype instanceof Error),
  ...Object.entries({ Error, TypeError, RangeError, SyntaxError, ReferenceError, URIError }),
]);

export function packError(thrown: unknown): PackedError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  let prototype: object = Object.getPrototypeOf(error);
  while (CLASSES.get(prototype.constructor.name)?.prototype !== prototype) prototype = Object.getPrototypeOf(prototype);
  const keys = ["name", "message", ...Object.getOwnPropertyNames(error)];
  const properties = keys.map((key) => [key, Reflect.get(error, key)]).filter(([, value]) => isCloneable(value));
  return { kind: prototype.constructor.name, properties: Object.fromEntries(properties) };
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
  const error: Error = Object.setPrototypeOf(new Error(), (CLASSES.get(kind) ?? Error).prototype);
  errors.attach(error, properties);
  return error;
}
