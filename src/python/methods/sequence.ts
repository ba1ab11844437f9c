import { fail } from "../../core/errors/errors.ts";
import { call } from "../../core/values/application.ts";
import type { CallSite } from "../../core/values/builtin.ts";
import { sliced, sortWith } from "../../core/values/collections.ts";
import { noteMutation } from "../../core/values/dict.ts";
import { itemsOf } from "../../core/values/iteration.ts";
import { after, mapInOrder } from "../../core/values/maybe-promise.ts";
import { isNumeric } from "../../core/values/numbers.ts";
import type { Range } from "../../core/values/range.ts";
import { active, spend } from "../../core/values/render.ts";
import { POSITIONAL } from "../../core/values/signature.ts";
import { intArgument } from "../arguments.ts";
import { compare, sameItem } from "../comparison.ts";
import { repr } from "../text.ts";
import { type Members, method, mutator, position } from "./members.ts";

function failAbsent(item: unknown): never {
  fail(`${repr(item)} is not among the items`);
}

function indexOf(items: readonly unknown[], item: unknown, start: unknown = 0, stop: unknown = items.length): number {
  const end = Math.min(position(stop, items.length), items.length);
  for (let index = position(start, items.length); index < end; index++) if (sameItem(items[index], item)) return index;
  failAbsent(item);
}

export function tupleMembers(): Members {
  return {
    index: method(["value", "start?", "stop?"], indexOf),
    count: method(["value"], (items: unknown[], item: unknown) => items.filter((own) => sameItem(own, item)).length),
  };
}

export function rangeMembers(): Members {
  const holds = (range: Range, item: unknown): boolean => isNumeric(item) && range.includes(Number(item));
  return {
    index: method(["value"], (range: Range, item: unknown) =>
      holds(range, item) ? Math.abs((Number(item) - range.start) / range.step) : failAbsent(item),
    ),
    count: method(["value"], (range: Range, item: unknown) => Number(holds(range, item))),
  };
}

/** The list, once it is known that it may change. `moved` is how many of its items the change shifts. */
function writable(list: unknown[], moved: number): unknown[] {
  if (!Object.isExtensible(list)) fail("the list is frozen");
  spend(moved);
  return list;
}

function insert(list: unknown[], index: number, item: unknown): void {
  active.meter?.checkItems(list.length + 1, 1);
  noteMutation(item);
  if (index >= list.length) writable(list, 0).push(item);
  else writable(list, list.length - index).splice(index, 0, item);
}

function extend(list: unknown[], iterable: unknown): void {
  const items = itemsOf(iterable);
  // A list may be extended by itself.
  const count = items.length;
  active.meter?.checkItems(list.length + count, count);
  writable(list, 0);
  for (let index = 0; index < count; index++) {
    noteMutation(items[index]);
    list.push(items[index]);
  }
}

function removeAt(list: unknown[], index: number): unknown {
  return writable(list, list.length - index).splice(index, 1)[0];
}

function existingIndex(list: unknown[], which: unknown, action: string): number {
  const wanted = intArgument(which);
  const index = wanted < 0 ? wanted + list.length : wanted;
  return index >= 0 && index < list.length
    ? index
    : fail(`cannot ${action} item ${wanted} of a list of ${list.length}`);
}

function pop(list: unknown[], which: unknown = -1): unknown {
  return removeAt(list, existingIndex(list, which, "pop"));
}

function replaceAt(list: unknown[], which: unknown, item: unknown): void {
  noteMutation(item);
  writable(list, 0)[existingIndex(list, which, "set")] = item;
}

function sort(this: CallSite, owner: unknown, key: unknown = null, reverse: unknown = false): unknown {
  const list = owner as unknown[];
  const direction = intArgument(reverse) === 0 ? 1 : -1;
  const items = [...writable(list, list.length)];
  return after(key === null ? items : mapInOrder(items, (item) => call(this, key, [item], POSITIONAL)), (keys) => {
    const order = sortWith([...items.keys()], (a, b) => direction * compare(keys[a], keys[b]));
    list.length = 0;
    for (const index of order) list.push(items[index]);
    return null;
  });
}

export function listMembers(): Members {
  return {
    ...tupleMembers(),
    copy: method([], (list: unknown[]) => sliced(list)),
    append: mutator(["object"], (list: unknown[], item: unknown) => insert(list, list.length, item)),
    insert: mutator(["index", "object"], (list: unknown[], index: unknown, item: unknown) =>
      insert(list, position(index, list.length), item),
    ),
    extend: mutator(["iterable"], extend),
    pop: mutator(["index?"], pop),
    remove: mutator(["value"], (list: unknown[], item: unknown) => void removeAt(list, indexOf(list, item))),
    clear: mutator([], (list: unknown[]) => void writable(list, list.length).splice(0)),
    reverse: mutator([], (list: unknown[]) => void writable(list, list.length).reverse()),
    sort: mutator(["key?", "reverse?"], sort),
    __setitem__: mutator(["key", "value"], replaceAt),
    __delitem__: mutator(["key"], (list: unknown[], which: unknown) => void pop(list, which)),
  };
}
