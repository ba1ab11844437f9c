import type { Mapping } from "./kinds.ts";
import type { Census } from "./render.ts";
import { active, applicationTurns } from "./render.ts";

/** A smaller dict is quicker to count again. */
export const LARGE_DICT = 32;

export function censusOf(dict: Mapping): Census | undefined {
  return active.censuses?.get(dict);
}

export function isCurrent(census: Census | undefined): census is Census {
  return census?.turn === applicationTurns;
}

export function noteKeys(dict: Mapping, keys: readonly unknown[]): void {
  if (keys.length <= LARGE_DICT || active.serial === 0) return;
  active.censuses ??= new WeakMap();
  // Dicts are mostly emptied from one end, so the middle key lasts.
  active.censuses.set(dict, { size: keys.length, turn: applicationTurns, witness: keys[keys.length >> 1] });
}
