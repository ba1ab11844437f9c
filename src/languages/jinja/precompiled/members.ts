import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import type { RuntimeSettings } from "../../../core/values/settings.ts";
import type { Members } from "../../../python/methods/members.ts";
import { OWNERS, type OwnerType } from "../../../python/methods/owners.ts";

/**
 * A bundle holds the members of a type only if its templates seem to use them, but it knows the names of all. So
 * `x.title is defined` keeps its answer, and using a member that was left out is an error, never an undefined value.
 */

const STR =
  "upper lower capitalize title swapcase casefold isalnum isalpha isascii isdecimal isdigit isnumeric isidentifier isprintable isspace islower isupper istitle find rfind index rindex count startswith endswith strip lstrip rstrip removeprefix removesuffix replace maketrans translate split rsplit splitlines partition rpartition join center ljust rjust zfill expandtabs format format_map encode";
const DATE = ".year .month .day weekday isoweekday isocalendar isoformat ctime strftime toordinal timetuple replace";
const FLOAT = ".real .imag conjugate is_integer as_integer_ratio";

/** A dot marks a property. A test holds this to the tables themselves. */
export const MEMBER_NAMES: Readonly<Record<OwnerType | "html", string>> = {
  str: STR,
  list: "index count copy append insert extend pop remove clear reverse sort __setitem__ __delitem__",
  dict: "keys values items get copy fromkeys update setdefault pop popitem clear __setitem__ __delitem__",
  markup: `${STR} escape`,
  html: "unescape striptags",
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

function standIns(names: string): Members {
  const standIn = (marked: string): [string, Builtin] => {
    const name = marked.replace(".", "");
    const run = (): never => fail(`'${name}' was left out of this bundle; pass 'builtins: allBuiltins()'`);
    return [name, { params: ["*", "**"], property: name !== marked, run }];
  };
  return Object.fromEntries(names.split(" ").map(standIn));
}

export function memberFinder(tables: Readonly<Record<string, () => Members>>): RuntimeSettings["findMember"] {
  const candidates = new Map<string, [owns: (value: unknown) => boolean, member: Builtin][]>();
  for (const [type, names] of Object.entries(MEMBER_NAMES)) {
    const owns = OWNERS[type === "html" ? "markup" : (type as OwnerType)];
    for (const [name, member] of Object.entries(tables[type]?.() ?? standIns(names))) {
      candidates.set(name, [...(candidates.get(name) ?? []), [owns, member]]);
    }
  }
  return (owner, name) => candidates.get(name)?.find(([owns]) => owns(owner))?.[1];
}
