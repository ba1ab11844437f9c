import { bytesMembers } from "./bytes.ts";
import { dateMembers, datetimeMembers } from "./datetime.ts";
import { dictMembers } from "./dict.ts";
import { markupMembers } from "./markup.ts";
import type { Members } from "./members.ts";
import { type FindMember, lazyMemberFinder } from "./names.ts";
import { floatMembers, intMembers } from "./number.ts";
import type { OwnerType } from "./owners.ts";
import { listMembers, rangeMembers, tupleMembers } from "./sequence.ts";
import { setMembers, setViewMembers } from "./set.ts";
import { collectionMembers, objectMembers } from "./special.ts";
import { strMembers } from "./str.ts";

/** A table is named only inside a function, so that Node loads it on first use. */
export const MEMBER_TABLES: Readonly<Record<OwnerType, () => Members>> = {
  str: () => strMembers(),
  list: () => listMembers(),
  dict: () => dictMembers(),
  markup: () => markupMembers(),
  tuple: () => tupleMembers(),
  range: () => rangeMembers(),
  set: () => setMembers(),
  setView: () => setViewMembers(),
  int: () => intMembers(),
  float: () => floatMembers(),
  datetime: () => datetimeMembers(),
  date: () => dateMembers(),
  bytes: () => bytesMembers(),
  collection: () => collectionMembers(),
  object: () => objectMembers(),
};

/** Python's method or field of this name, for a value that stands for one of Python's own types. */
export const findPythonMember: FindMember = /* @__PURE__ */ lazyMemberFinder((type) => MEMBER_TABLES[type]());

export function hasPythonMember(owner: unknown, name: string): boolean {
  return findPythonMember(owner, name) !== undefined;
}
