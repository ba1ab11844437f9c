import { Dict, dictEntries } from "../../../core/values/dict.ts";
import { heldItems, itemsOf, prefetchDeeply } from "../../../core/values/iteration.ts";
import { failType, isMapping, type Mapping } from "../../../core/values/kinds.ts";
import { after, type MaybePromise, mapInOrder } from "../../../core/values/maybe-promise.ts";
import { makeUndefined, requireDefined, type Undefined } from "../../../core/values/undefined.ts";

/** A dict's key and value, or a list's index and item. */
export type Entry = readonly [key: unknown, item: unknown];

export function dictArgument(value: unknown): Mapping {
  if (isMapping(value)) return value;
  requireDefined(value);
  failType("a dict", value);
}

/** What picking an item from an empty sequence gives. `DebugUndefined` prints the hint, so it is Jinja's. */
export function noItem(which: "first" | "last" | "random" | "aggregated"): Undefined {
  return makeUndefined({ hint: `No ${which} item, sequence was empty.` });
}

/** An object literal with an iterator stands for its items, and not for its keys. */
function isKeyed(value: unknown): value is Mapping {
  return isMapping(value) && heldItems(value) !== null;
}

export function entriesOf(value: unknown): MaybePromise<Entry[]> {
  if (isKeyed(value))
    return mapInOrder(dictEntries(value), ([key, item]) => after(item, (ready): Entry => [key, ready]));
  return after(prefetchDeeply(value), (ready) => itemsOf(ready).map((item, index): Entry => [index, item]));
}

export function entryItems(entries: readonly Entry[]): unknown[] {
  return entries.map(([, item]) => item);
}

/** A dict of the entries if they came from one, and otherwise a list. */
export function likeCollection(model: unknown, entries: readonly Entry[]): unknown {
  return isKeyed(model) ? new Dict(entries) : entryItems(entries);
}
