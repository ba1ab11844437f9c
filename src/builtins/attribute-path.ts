import { getItem } from "../values/attributes.ts";
import { after, isThenable } from "../values/eventual.ts";
import { isStr } from "../values/markup.ts";
import { spend } from "../values/render.ts";
import { isUndefined } from "../values/undefined.ts";

/** Reads a part of an item. The result is a promise where the way to it met one. */
export type Getter = (item: unknown) => unknown;

/**
 * The getter for a filter's `attribute` argument: a key, or a dotted path such as `"address.lines.0"`. With `null` it
 * gives the item itself. A `fallback` other than `null` stands in wherever a step finds nothing.
 */
export function pathGetter(attribute: unknown, fallback: unknown = null): Getter {
  if (attribute === null) return (item) => item;
  const keys = isStr(attribute) ? attribute.toString().split(".").map(pathKey) : [attribute];
  const orFallback: Getter = (found) => (isUndefined(found) ? fallback : found);
  const step = (owner: unknown, key: unknown): unknown =>
    fallback === null ? getItem(owner, key) : after(getItem(owner, key), orFallback);
  if (keys.length === 1) return (item) => step(item, keys[0]);
  return (item) => {
    spend(keys.length);
    let part = item;
    for (const key of keys) part = isThenable(part) ? after(part, (owner) => step(owner, key)) : step(part, key);
    return part;
  };
}

function pathKey(segment: string): string | number {
  return /^\d+$/.test(segment) ? Number(segment) : segment;
}
