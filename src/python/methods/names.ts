import type { Builtin } from "../../core/values/builtin.ts";
import type { Members } from "./members.ts";
import { OWNERS, type OwnerType } from "./owners.ts";

/** The names of all members are known without their code, which is then loaded, or bundled, only where it is used. */

const STR =
  "upper lower capitalize title swapcase casefold isalnum isalpha isascii isdecimal isdigit isnumeric isidentifier isprintable isspace islower isupper istitle find rfind index rindex count startswith endswith strip lstrip rstrip removeprefix removesuffix replace maketrans translate split rsplit splitlines partition rpartition join center ljust rjust zfill expandtabs format format_map encode";
const DATE = ".year .month .day weekday isoweekday isocalendar isoformat ctime strftime toordinal timetuple replace";
const FLOAT = ".real .imag conjugate is_integer as_integer_ratio";

/** A dot marks a property. A test holds this to the tables themselves. */
export const MEMBER_NAMES: Readonly<Record<OwnerType, string>> = {
  str: STR,
  list: "index count copy append insert extend pop remove clear reverse sort __setitem__ __delitem__",
  dict: "keys values items get copy fromkeys update setdefault pop popitem clear __setitem__ __delitem__",
  markup: `${STR} escape`,
  tuple: "index count",
  range: "index count",
  set: "isdisjoint issubset issuperset union update intersection intersection_update difference difference_update symmetric_difference symmetric_difference_update copy add discard remove pop clear",
  setView: "isdisjoint",
  int: `${FLOAT} .numerator .denominator bit_length to_bytes from_bytes bit_count`,
  float: FLOAT,
  datetime: `${DATE} .hour .minute .second .microsecond timestamp date time .tzinfo utcoffset tzname astimezone`,
  date: DATE,
  bytes: "decode hex fromhex startswith endswith",
  collection: "__len__ __iter__ __contains__ __getitem__",
  object: ".__class__ __str__ __repr__",
};

/** For each name, the types that have it, in the order in which they count. */
function indexByName(): ReadonlyMap<string, readonly OwnerType[]> {
  const index = new Map<string, OwnerType[]>();
  for (const type of Object.keys(OWNERS) as OwnerType[]) {
    for (const name of MEMBER_NAMES[type].replaceAll(".", "").split(" ")) {
      const types = index.get(name);
      if (types) types.push(type);
      else index.set(name, [type]);
    }
  }
  return index;
}

const TYPES_BY_NAME = /* @__PURE__ */ indexByName();

/** Whether any of Python's types has this name. A special one does not count: a sandbox must see it. */
export function isPythonMemberName(name: string): boolean {
  return TYPES_BY_NAME.has(name) && !name.startsWith("_");
}

export type FindMember = (owner: unknown, name: string) => Builtin | undefined;

/** Asks for the members of each type when a value of it is first met. */
export function lazyMemberFinder(membersOf: (type: OwnerType) => Members): FindMember {
  const tables: Partial<Record<OwnerType, Members>> = {};
  return (owner, name) => {
    // Most names belong to no type or to few, so the name is looked up first and the owner examined only then.
    const types = TYPES_BY_NAME.get(name);
    if (!types) return undefined;
    for (const type of types) {
      if (!OWNERS[type](owner)) continue;
      tables[type] ??= membersOf(type);
      return tables[type][name];
    }
    return undefined;
  };
}
