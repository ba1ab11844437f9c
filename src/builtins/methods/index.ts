import type { Builtin } from "../../values/callable.ts";
import { isDateOnly } from "../../values/datetime.ts";
import { isSetLike } from "../../values/dict.ts";
import { isList, isMapping } from "../../values/kinds.ts";
import { Markup } from "../../values/markup.ts";
import { isIntegral, isNumeric } from "../../values/numbers.ts";
import { Range } from "../../values/range.ts";
import { Tuple } from "../../values/tuple.ts";
import { Bytes, bytesMembers } from "./bytes.ts";
import { dateMembers, datetimeMembers } from "./datetime.ts";
import { dictMembers } from "./dict.ts";
import { markupMembers } from "./markup.ts";
import type { Members } from "./members.ts";
import { floatMembers, intMembers } from "./number.ts";
import { listMembers, rangeMembers, tupleMembers } from "./sequence.ts";
import { setMembers, setViewMembers } from "./set.ts";
import { strMembers } from "./str.ts";

/** One type's member of some name. */
interface Candidate {
  readonly owns: (value: unknown) => boolean;
  readonly member: Builtin;
}

/** Most names belong to no type or to few, so the name is looked up first and the owner examined only then. */
function indexByName(): ReadonlyMap<string, readonly Candidate[]> {
  const types: [Candidate["owns"], Members][] = [
    [(value) => typeof value === "string", strMembers()],
    [isList, listMembers()],
    [isMapping, dictMembers()],
    [(value) => value instanceof Markup, markupMembers()],
    [(value) => value instanceof Tuple, tupleMembers()],
    [(value) => value instanceof Range, rangeMembers()],
    [(value) => value instanceof Set, setMembers()],
    [isSetLike, setViewMembers()],
    [isIntegral, intMembers()],
    [(value) => isNumeric(value) && !isIntegral(value), floatMembers()],
    [(value) => value instanceof Date && !isDateOnly(value), datetimeMembers()],
    [(value) => value instanceof Date, dateMembers()],
    [(value) => value instanceof Bytes, bytesMembers()],
  ];
  const index = new Map<string, Candidate[]>();
  for (const [owns, members] of types) {
    for (const [name, member] of Object.entries(members))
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

/** Whether `findPythonMember` knows this name for any type. */
export function isPythonMemberName(name: string): boolean {
  return CANDIDATES.has(name);
}
