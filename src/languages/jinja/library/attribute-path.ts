import { walked } from "../../../core/values/collections.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import { dissected } from "../../../core/values/texts.ts";
import { isUndefined } from "../../../core/values/undefined.ts";
import { attributeReader, getItem } from "../../../python/attributes.ts";
import { memoByText } from "../../../python/text-memo.ts";

/** Reads a part of an item. The result is a promise where the way to it met one. */
export type Getter = (item: unknown) => unknown;

/**
 * The getter for a filter's `attribute` argument: a key, or a dotted path such as `"address.lines.0"`. With `null` it
 * gives the item itself. A `fallback` other than `null` stands in wherever a step finds nothing.
 */
export function pathGetter(attribute: unknown, fallback: unknown = null): Getter {
  if (attribute === null) return (item) => item;
  return typeof attribute === "string" && fallback === null ? getterOf(attribute) : newPathGetter(attribute, fallback);
}

/** Taking a path apart costs more than following it through a short list. */
const getterOf = /* @__PURE__ */ memoByText((path) => newPathGetter(path, null));

function newPathGetter(attribute: unknown, fallback: unknown): Getter {
  const keys = isStr(attribute) ? dissected(attribute.toString(), 2).split(".").map(pathKey) : [attribute];
  const orFallback: Getter = (found) => (isUndefined(found) ? fallback : found);
  const steps = keys.map((key): Getter => {
    const read: Getter = typeof key === "string" ? attributeReader(key) : (owner) => getItem(owner, key);
    return fallback === null ? read : (owner) => after(read(owner), orFallback);
  });
  if (steps.length === 1) return steps[0] as Getter;
  return (item) => {
    let part = item;
    for (const step of walked(steps)) part = after(part, step);
    return part;
  };
}

function pathKey(segment: string): string | number {
  return /^\d+$/.test(segment) ? Number(segment) : segment;
}
