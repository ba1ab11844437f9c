import { literalText } from "../languages/jinja/syntax/constants.ts";
import type { Arguments, Expression } from "../languages/jinja/syntax/tree.ts";
import { isPythonMemberName } from "../python/methods/index.ts";
import { union } from "./flow.ts";

/** What `vars` knows of a value. It may know any of these, or none. */
export interface Meaning {
  /** Where it lies in the data, such as `ports[].name`. */
  readonly path?: string;
  /** Its text, which may name a template. */
  readonly text?: string;
  /** Its items, or with `position` that part of a tuple. */
  items?(position?: number): Meanings;
  member?(name: string): Meanings;
  /** Follows a macro or block into its body. */
  call?(positional: readonly Meanings[], keywords: ReadonlyMap<string, Meanings>): void;
}

export type Meanings = readonly Meaning[];

export function itemsOf(collections: Meanings, position?: number): Meanings {
  return union(collections.map((collection) => collection.items?.(position) ?? []));
}

export function memberOf(owners: Meanings, name: string): Meanings {
  return union(owners.map((owner) => owner.member?.(name) ?? []));
}

export function listOf(items: Meanings): Meanings {
  return [{ items: () => items }];
}

/** The `(key, value)` pairs of a dict. */
function pairsOf(dicts: Meanings): Meanings {
  return listOf([{ items: (position) => (position === 1 ? itemsOf(dicts) : []) }]);
}

/** The variables and attribute paths that have been read from one source of data. */
export class Reads {
  readonly #variables = new Set<string>();
  readonly #paths = new Set<string>();
  readonly #meanings = new Map<string, Meanings>();

  variable(name: string): Meanings {
    this.#variables.add(name);
    return this.#at(name);
  }

  get variables(): string[] {
    return [...this.#variables].sort();
  }

  /** Without those that only lead on to a longer one. */
  get paths(): string[] {
    const owners = new Set([...this.#paths].map((path) => path.replace(/(\.[^.["\]]+|\["(?:[^"\\]|\\.)*"\])$/, "")));
    return [...this.#paths].filter((path) => !owners.has(path)).sort();
  }

  #at(path: string): Meanings {
    const meanings = this.#meanings.get(path) ?? [
      { path, items: () => this.#at(`${path}[]`), member: (name) => this.#member(path, name) },
    ];
    this.#meanings.set(path, meanings);
    return meanings;
  }

  #member(owner: string, name: string): Meanings {
    if (/^\d+$/.test(name)) return this.#at(`${owner}[]`);
    const path = /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name)
      ? `${owner}.${name}`
      : `${owner}[${JSON.stringify(name)}]`;
    this.#paths.add(path);
    return this.#at(path);
  }
}

/** What a call of one of Python's methods gives. Nothing where the method is the data's own, and so part of a path. */
export function methodResult(owners: Meanings, name: string, args: Arguments): Meanings | undefined {
  const isModule = owners.some(({ items, member }) => member && !items);
  if (isModule || !isPythonMemberName(name)) return undefined;
  if (name === "items") return pairsOf(owners);
  if (name === "values") return listOf(itemsOf(owners));
  if (name !== "get") return name === "copy" ? owners : [];
  const key = literalText(args.positional[0]);
  return key === undefined ? itemsOf(owners) : memberOf(owners, key);
}

const KEEP_ITEMS = new Set([
  "list",
  "reverse",
  "sort",
  "unique",
  "select",
  "reject",
  "selectattr",
  "rejectattr",
  "filter",
]);
const PICK_ITEM = new Set(["first", "last", "random", "min", "max"]);

/** What a filter gives. `params` are its parameters' names: one called `attribute` is a path into each item. */
export function filterResult(input: Meanings, name: string, args: Arguments, params: readonly string[]): Meanings {
  const position = name.endsWith("attr") ? 0 : params.indexOf("attribute");
  const given: Expression | undefined =
    args.keywords.find((keyword) => keyword.name === "attribute")?.value ?? args.positional[position];
  const attribute = literalText(given);
  if (name === "attr") return attribute === undefined ? [] : memberOf(input, attribute);

  const paths = (name === "sort" ? attribute?.split(",") : attribute === undefined ? [] : [attribute]) ?? [];
  const [picked = []] = paths.map((path) => path.split(".").reduce(memberOf, itemsOf(input)));
  if (KEEP_ITEMS.has(name)) return input;
  if (PICK_ITEM.has(name)) return itemsOf(input);
  if (name === "map") return listOf(picked);
  if (name === "items" || name === "dictsort") return pairsOf(input);
  if (name === "batch" || name === "slice") return listOf(input);
  if (name !== "groupby") return [];
  return listOf([{ items: (part) => (part === 1 ? input : []), member: (field) => (field === "list" ? input : []) }]);
}
