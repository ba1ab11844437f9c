import { suggestion } from "./suggest.ts";

/** The options that one function or class takes. */
export interface OptionNames {
  /** What messages call the function or class. */
  readonly owner: string;
  readonly known: readonly string[];
  /** What to do instead, for a key that belongs somewhere else. */
  advise?(key: string): string | undefined;
}

/** Refuses every key that would be ignored. One that holds `undefined` counts as absent. */
export function checkOptionNames(options: object | undefined, { owner, known, advise }: OptionNames): void {
  if (typeof options === "string" || Array.isArray(options)) throw new TypeError(`${owner} takes an object of options`);
  for (const key in options) {
    if (known.includes(key) || Reflect.get(options, key) === undefined) continue;
    // What a script added to every object is not the caller's mistake.
    if (key in Object.prototype && !Object.hasOwn(options, key)) continue;
    const advice = advise?.(key);
    const hint = advice ? `: ${advice}` : suggestion(key, known) || `. It takes ${known.join(", ")}`;
    throw new TypeError(`${owner} has no option '${key}'${hint}`);
  }
}
