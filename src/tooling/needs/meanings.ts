import { type Slots, union } from "../slots.ts";

/** What a template does with a value. Every use but `probe` and `change` needs the value to be there. */
export type Use =
  /** Prints it, compares it, or hands it on. */
  | "value"
  /** Asks for its truth or its length, which says nothing of its kind. */
  | "presence"
  /** Reads a part of it, which is an error for a missing value even in the test of an `if`. */
  | "owner"
  | "loop"
  /** Asks for its keys or values. */
  | "dict"
  | "call"
  /** Tests what kind of value it is. */
  | "probe"
  /** Adds to it, so that what is read later need not have come with it. */
  | "change";

/** What the analysis knows of a value. It may know any of these, or none. */
export interface Meaning {
  /** Its text, which may name a template. */
  readonly text?: string | undefined;
  /** Its items, or with `position` that part of a tuple. */
  readonly items?: ((position?: number) => Meanings) | undefined;
  /** Its values as a dict, where these are not its `items`. */
  readonly values?: (() => Meanings) | undefined;
  readonly member?: ((name: string) => Meanings) | undefined;
  /** Follows a macro or block into its body. */
  readonly call?: ((positional: readonly Meanings[], keywords: ReadonlyMap<string, Meanings>) => void) | undefined;
  readonly use?: ((how: Use) => void) | undefined;
}

/** All that an expression may come to. */
export type Meanings = readonly Meaning[];

export type Names = Slots<Meaning>;

/** Notes the use, and gives the same meanings. */
export function use(meanings: Meanings, how: Use = "value"): Meanings {
  for (const meaning of meanings) meaning.use?.(how);
  return meanings;
}

export function itemsOf(collections: Meanings, position?: number): Meanings {
  return union(collections.map((collection) => collection.items?.(position) ?? []));
}

export function valuesOf(dicts: Meanings): Meanings {
  return union(dicts.map((dict) => (dict.values ?? dict.items)?.() ?? []));
}

export function memberOf(owners: Meanings, name: string): Meanings {
  return union(owners.map((owner) => owner.member?.(name) ?? []));
}

/** Follows a path such as `address.city`. */
export function memberAt(owners: Meanings, path: string): Meanings {
  return path.split(".").reduce(memberOf, owners);
}

/** Runs those that are macros or blocks, with no arguments. */
export function callAll(targets: Meanings): void {
  for (const target of targets) target.call?.([], new Map());
}

export function listOf(items: Meanings): Meanings {
  return [{ items: () => items }];
}

/** The `(key, value)` pairs of a dict with these values. */
export function pairsOf(values: Meanings): Meanings {
  return listOf([{ items: (position) => (position === 1 ? values : []) }]);
}

/** Groups of these items, each a `(grouper, list)` pair. */
export function groupsOf(items: Meanings): Meanings {
  const list = listOf(items);
  return listOf([{ items: (part) => (part === 1 ? list : []), member: (name) => (name === "list" ? list : []) }]);
}

/** What an import gives. */
export function moduleOf(tops: readonly Names[]): Meaning {
  return { member: (name) => union(tops.map(({ own }) => own.get(name)?.meanings ?? [])) };
}

export function isModule({ items, member }: Meaning): boolean {
  return member !== undefined && items === undefined;
}
