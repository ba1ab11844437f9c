import { getMember } from "./members.ts";

const standIns = /* @__PURE__ */ new WeakMap<object, object>();

/** `owner.constructor`, for a comparison. In place of the class it gives an empty object, the same one for the same class. */
export function classOf(owner: unknown): unknown {
  const data = getMember(owner, "constructor");
  const made = (owner as object | undefined)?.constructor;
  if (data !== undefined || typeof made !== "function") return data;
  // A built-in class of another realm has the same source text as ours.
  const global = Reflect.get(globalThis, made.name);
  const type = typeof global === "function" && `${global}` === `${made}` ? global : made;
  if (!standIns.has(type)) standIns.set(type, Object.freeze({ toString: () => "" }));
  return standIns.get(type);
}
