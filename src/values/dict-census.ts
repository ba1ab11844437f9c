import type { Mapping } from "./kinds.ts";
import { active, applicationTurns } from "./render.ts";

/**
 * What a render remembers of a large dict of the application's. Counting the keys of a plain object, and even finding
 * the first, takes as long as it has keys, which in a loop over it would be quadratic.
 */
export interface Census {
  /** Holds until the application's code next runs. A template's own changes keep it up to date. */
  size: number;
  readonly turn: number;
  /** A key that it had. For as long as that is there, it is not empty. */
  readonly witness: unknown;
}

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
