import { fail } from "../../core/errors/errors.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { concatenated, growing } from "../../core/values/collections.ts";
import { itemsOf } from "../../core/values/iteration.ts";
import { sameItem } from "../comparison.ts";
import { distinct, membership, without } from "../sets.ts";
import { repr } from "../text.ts";
import { type Members, method, mutator } from "./members.ts";

type Items = readonly unknown[];
type Combine = (own: Items, other: Items) => Items;

function union(own: Items, other: Items): Items {
  return concatenated(own, without(distinct(other), own));
}

function intersection(own: Items, other: Items): Items {
  return own.filter(membership(other));
}

function symmetricDifference(own: Items, other: Items): Items {
  return union(without(own, other), without(other, own));
}

/** An operation that gives a new set, and its twin that changes the owner. */
function operation(name: string, updater: string, combine: Combine, takesMany: boolean): Members {
  const params = takesMany ? ["*"] : ["other"];
  const result = (set: Set<unknown>, others: unknown): Items =>
    (takesMany ? (others as Items) : [others]).reduce<Items>(
      (own, other) => combine(own, itemsOf(other)),
      itemsOf(set),
    );
  return {
    [name]: method(params, (set: Set<unknown>, others: unknown) => new Set(result(set, others))),
    [updater]: mutator(params, (set: Set<unknown>, others: unknown) => {
      const items = result(set, others);
      set.clear();
      for (const item of items) set.add(item);
    }),
  };
}

/** A test that holds where `leftOver` is empty. */
function relation(leftOver: Combine): Builtin {
  return method(["other"], (set: unknown, other: unknown) => leftOver(itemsOf(set), itemsOf(other)).length === 0);
}

/** The member that equals `item`, or else `item`. Only a tuple or the like has equals that JavaScript would miss. */
function stored(set: Set<unknown>, item: unknown): unknown {
  if (typeof item !== "object" || set.has(item)) return item;
  return itemsOf(set).find((member) => sameItem(member, item)) ?? item;
}

export function setViewMembers(): Members {
  return { isdisjoint: relation(intersection) };
}

export function setMembers(): Members {
  return {
    ...setViewMembers(),
    issubset: relation(without),
    issuperset: relation((own, other) => without(other, own)),
    ...operation("union", "update", union, true),
    ...operation("intersection", "intersection_update", intersection, true),
    ...operation("difference", "difference_update", without, true),
    ...operation("symmetric_difference", "symmetric_difference_update", symmetricDifference, false),
    copy: method([], (set: unknown) => new Set(itemsOf(set))),
    add: mutator(["elem"], (set: Set<unknown>, item: unknown) => {
      growing(set).add(stored(set, item));
    }),
    discard: mutator(["elem"], (set: Set<unknown>, item: unknown) => void set.delete(stored(set, item))),
    remove: mutator(["elem"], (set: Set<unknown>, item: unknown) => {
      if (!set.delete(stored(set, item))) fail(`${repr(item)} is not in the set`);
    }),
    pop: mutator([], (set: Set<unknown>) => {
      const [first] = set;
      return set.delete(first) ? first : fail("cannot pop from an empty set");
    }),
    clear: mutator([], (set: Set<unknown>) => set.clear()),
  };
}
