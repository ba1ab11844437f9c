import type { Fields } from "./members.ts";

/** Keyword arguments travel as a last argument that has this key. */
export const KEYWORDS = "__keywords";

export function keywordsOf(argument: unknown): Fields | undefined {
  return (argument as Fields | undefined)?.__keywords === undefined ? undefined : (argument as Fields);
}

/** The arguments of a filter that knows its parameters by these names. */
export function byName(names: readonly string[], args: readonly unknown[]): unknown[] {
  const keywords = keywordsOf(args.at(-1));
  const count = keywords ? args.length - 1 : args.length;
  return names.map((name, index) => (index < count ? args[index] : keywords?.[name]));
}
