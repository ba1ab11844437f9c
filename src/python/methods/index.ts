import type { Builtin } from "../../core/values/builtin.ts";
import { bytesMembers } from "./bytes.ts";
import { dateMembers, datetimeMembers } from "./datetime.ts";
import { dictMembers } from "./dict.ts";
import { markupMembers } from "./markup.ts";
import type { Members } from "./members.ts";
import { floatMembers, intMembers } from "./number.ts";
import { OWNERS, type OwnerType } from "./owners.ts";
import { listMembers, rangeMembers, tupleMembers } from "./sequence.ts";
import { setMembers, setViewMembers } from "./set.ts";
import { collectionMembers, objectMembers } from "./special.ts";
import { strMembers } from "./str.ts";

export const MEMBER_TABLES: Readonly<Record<OwnerType, () => Members>> = {
  str: strMembers,
  list: listMembers,
  dict: dictMembers,
  markup: markupMembers,
  tuple: tupleMembers,
  range: rangeMembers,
  set: setMembers,
  setView: setViewMembers,
  int: intMembers,
  float: floatMembers,
  datetime: datetimeMembers,
  date: dateMembers,
  bytes: bytesMembers,
  collection: collectionMembers,
  object: objectMembers,
};

/** One type's member of some name. */
interface Candidate {
  readonly owns: (value: unknown) => boolean;
  readonly member: Builtin;
}

/** Most names belong to no type or to few, so the name is looked up first and the owner examined only then. */
function indexByName(): ReadonlyMap<string, readonly Candidate[]> {
  const index = new Map<string, Candidate[]>();
  for (const [type, owns] of Object.entries(OWNERS)) {
    for (const [name, member] of Object.entries(MEMBER_TABLES[type as OwnerType]()))
      index.set(name, [...(index.get(name) ?? []), { owns, member }]);
  }
  return index;
}

const CANDIDATES = /* @__PURE__ */ indexByName();

/** Python's method or field of this name, for a value that stands for one of Python's own types. */
export function findPythonMember(owner: unknown, name: string): Builtin | undefined {
  const candidates = CANDIDATES.get(name);
  if (candidates) for (const { owns, member } of candidates) if (owns(owner)) return member;
  return undefined;
}

/** Whether `findPythonMember` knows this name for any type. A special one does not count: a sandbox must see it. */
export function isPythonMemberName(name: string): boolean {
  return CANDIDATES.has(name) && !name.startsWith("_");
}

export function hasPythonMember(owner: unknown, name: string): boolean {
  return findPythonMember(owner, name) !== undefined;
}
