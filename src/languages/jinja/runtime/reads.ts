import { findMember, getAttribute } from "../../../python/attributes.ts";
import { isMapping } from "../../../values/kinds.ts";

/** `owner.name` exactly as in Python, where a dict's method comes before its key of that name. */
export function getMemberFirst(owner: unknown, name: string): unknown {
  return (isMapping(owner) ? findMember(owner, name) : undefined) ?? getAttribute(owner, name);
}
