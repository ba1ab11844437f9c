import { editDistance } from "./suggest.ts";

/** The options that one function or class takes. */
export interface OptionNames {
  /** What messages call the function or class. */
  readonly owner: string;
  readonly known: readonly string[];
  /** Options that belong somewhere else, each with what to do instead. */
  readonly misplaced?: Readonly<Record<string, string>> | undefined;
}

/** Shorter names are one edit away from too many other words. */
const MIN_LENGTH_FOR_TYPOS = 5;

/**
 * Refuses a key that is meant as an option and would be ignored, such as `trim_blocks`. Any other unknown key passes,
 * since applications keep settings of their own beside ours.
 */
export function checkOptionNames(options: object | undefined, { owner, known, misplaced = {} }: OptionNames): void {
  for (const key in options) {
    if (known.includes(key) || Reflect.get(options, key) === undefined) continue;
    const isMeant = (name: string): boolean => isNearMiss(fold(key), fold(name));
    const elsewhere = Object.keys(misplaced).find((name) => fold(name) === fold(key));
    const meant = elsewhere ? undefined : known.find(isMeant);
    const advice = elsewhere ? `: ${misplaced[elsewhere]}` : meant && `. Did you mean '${meant}'?`;
    if (advice) throw new TypeError(`${owner} has no option '${key}'${advice}`);
  }
}

/** A table for `misplaced` that gives several options the same advice. */
export function advising(names: readonly string[], advice: (name: string) => string): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, advice(name)]));
}

function fold(name: string): string {
  return name.toLowerCase().replace(/[-_]|s$/g, "");
}

function isNearMiss(key: string, name: string): boolean {
  return (
    key === name ||
    (name.length >= MIN_LENGTH_FOR_TYPOS &&
      key.length <= name.length + 1 &&
      key[0] === name[0] &&
      editDistance(key, name) === 1)
  );
}
