import { isPythonMemberName } from "../../../../python/methods/names.ts";
import {
  groupsOf,
  isModule,
  itemsOf,
  listOf,
  type Meanings,
  memberAt,
  memberOf,
  pairsOf,
  use,
  valuesOf,
} from "../../../../tooling/needs/meanings.ts";
import type { Tracker } from "../../../../tooling/needs/tracker.ts";
import { isDefault, literalText } from "../../syntax/constants.ts";
import type { Arguments, BuiltinCall } from "../../syntax/tree.ts";

/** What Jinja's filters and tests, and Python's methods, do with data. */

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

export const KIND_TESTS = words("boolean callable false float integer iterable mapping number sequence string true");
const CHANGING_METHODS = words("append extend insert setdefault update");
const KEEP_ALL = words("list reverse sort unique");
const KEEP_SOME = words("filter reject rejectattr select selectattr");
const PICK_ONE = words("first last max min random");
const OTHER_LOOPS = words("batch groupby join map slice sum");

/** What a call of one of Python's methods gives. Nothing where the method is the data's own, and so part of a path. */
export function methodResult(tracker: Tracker, owners: Meanings, name: string, args: Arguments): Meanings | undefined {
  if (owners.some(isModule) || !isPythonMemberName(name)) return undefined;
  use(owners, CHANGING_METHODS.has(name) ? "change" : name === "items" ? "dict" : "presence");
  if (name === "items") return pairsOf(valuesOf(owners));
  if (name === "values") return listOf(valuesOf(use(owners, "dict")));
  if (name !== "get") return name === "copy" ? owners : [];
  const key = literalText(args.positional[0]);
  return key === undefined ? tracker.doubtful(itemsOf(owners)) : tracker.defaulted(memberOf(owners, key));
}

/** Whether a filter can drop or replace the missing items of its input. */
export function sifts({ name, args }: BuiltinCall): boolean {
  return name === "select" || name === "reject" || (name === "map" && isDefault(literalText(args.positional[0]) ?? ""));
}

/**
 * What a filter gives. `params` are its parameters' names: one called `attribute` is a path into each item.
 * `isSifted` says that the next filter `sifts`.
 */
export function filterResult(
  tracker: Tracker,
  input: Meanings,
  { name, args }: BuiltinCall,
  params: readonly string[],
  isSifted: boolean,
): Meanings {
  const keyword = (wanted: string) => args.keywords.find((given) => given.name === wanted)?.value;
  const position = name.endsWith("attr") ? 0 : params.indexOf("attribute");
  const attribute = literalText(keyword("attribute") ?? args.positional[position]);
  if (name === "attr") return attribute === undefined ? [] : tracker.doubtful(memberOf(use(input), attribute));
  // Unlike the method, this filter takes an undefined value.
  if (name === "items") return pairsOf(valuesOf(use(tracker.defaulted(input), "dict")));

  const isLoop = [KEEP_ALL, KEEP_SOME, PICK_ONE, OTHER_LOOPS].some((names) => names.has(name));
  use(
    input,
    name === "dictsort" || name === "xmlattr"
      ? "dict"
      : isLoop
        ? "loop"
        : name === "length" || name === "count"
          ? "presence"
          : "value",
  );

  const hasDefault = keyword("default") ?? args.positional[params.indexOf("default")];
  const paths = (name === "sort" ? attribute?.split(",") : attribute === undefined ? [] : [attribute]) ?? [];
  const [picked = []] = paths.map((path) => {
    const found = memberAt(itemsOf(input), path);
    const mayLack = hasDefault || KEEP_SOME.has(name) || (name === "map" && isSifted);
    return use(mayLack ? tracker.doubtful(found) : found);
  });
  if (KEEP_ALL.has(name)) return input;
  if (KEEP_SOME.has(name)) return tracker.doubtful(input);
  if (PICK_ONE.has(name)) return tracker.doubtful(itemsOf(input));
  if (name === "dictsort") return pairsOf(valuesOf(input));
  if (name === "map") return listOf(picked);
  if (name === "batch" || name === "slice") return listOf(input);
  return name === "groupby" ? groupsOf(itemsOf(input)) : [];
}
