import { Callable } from "../../../core/values/callable.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { Namespace } from "../../../core/values/namespace.ts";
import { active } from "../../../core/values/render.ts";
import { makeUndefined, Undefined } from "../../../core/values/undefined.ts";
import { needsCheckedRead } from "../../../core/values/visibility.ts";
import { findAttribute, findMember, getAttribute } from "../../../python/attributes.ts";
import { isPythonMemberName } from "../../../python/methods/names.ts";

/** `owner.name` exactly as in Python, where a dict's method comes before its key of that name. */
export function getMemberFirst(owner: unknown, name: string): unknown {
  return (isMapping(owner) ? findMember(owner, name) : undefined) ?? getAttribute(owner, name);
}

/** Whether `readField` and `findField` can serve for this name: no type of Python's or JavaScript's has it. */
export function isFieldName(name: string): boolean {
  return name[0] !== "_" && !needsCheckedRead(name) && !isPythonMemberName(name);
}

/** `getAttribute` for a field name. Real templates read a great deal that is missing, so that case is quick too. */
export function readField(owner: unknown, name: string): unknown {
  const found = findField(owner, name);
  return found === undefined ? makeUndefined({ obj: owner, name }) : found;
}

/** `findAttribute` for a field name. */
export function findField(owner: unknown, name: string): unknown {
  if (typeof owner !== "object" || owner === null) return findAttribute(owner, name);
  if (owner instanceof Undefined) return owner.getAttribute(name);
  if (Object.getPrototypeOf(owner) === Object.prototype) {
    // Quicker than `owner[name]` where one place meets all shapes and names.
    const value: unknown = Reflect.get(owner, name);
    if (typeof value !== "function") return value;
  } else if (active.runtime.guard?.waivesFields() !== false) {
    const value = owner instanceof Namespace ? owner.fields[name] : fieldOf(owner as PlainObject, name);
    if (value !== undefined && typeof value !== "function" && !(value instanceof Callable)) return value;
  }
  return findAttribute(owner, name);
}

function fieldOf(instance: PlainObject, name: string): unknown {
  return instance.$engine ? undefined : instance[name];
}
