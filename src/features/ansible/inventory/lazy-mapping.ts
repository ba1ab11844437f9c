import type { PlainObject } from "../../../core/values/kinds.ts";

/** A dict whose values are made when first read. */
export interface LazyMapping {
  readonly object: PlainObject;
  /** Lets each value be made anew. */
  forget(): void;
}

const lazyObjects = new WeakSet<object>();

export function isLazyMapping(value: object): boolean {
  return lazyObjects.has(value);
}

export function lazyMapping<T>(
  sources: Iterable<readonly [string, T]>,
  make: (source: T, name: string) => unknown,
): LazyMapping {
  const object: PlainObject = {};
  const made = new Map<string, unknown>();
  for (const [name, source] of sources) {
    const get = (): unknown => (made.has(name) ? made : made.set(name, make(source, name))).get(name);
    Object.defineProperty(object, name, { get, enumerable: true, configurable: true });
  }
  lazyObjects.add(object);
  return { object, forget: () => made.clear() };
}
