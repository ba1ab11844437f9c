import type { ApplicationFunction } from "../../core/values/application.ts";
import { BoundMethod } from "../../core/values/callable.ts";

/** The marks that keep a sandboxed template from calling a function. `altersData` is the convention of Django. */
interface Marks {
  unsafeCallable?: unknown;
  altersData?: unknown;
}

/** Marks a function or method so that no sandboxed template may call it, and gives it back. It is also a decorator. */
export function unsafe<F extends ApplicationFunction>(fn: F): F {
  if (typeof fn !== "function") throw new TypeError("only a function can be marked as unsafe");
  return Object.assign(fn, { unsafeCallable: true });
}

export function isMarkedUnsafe(callee: unknown): boolean {
  return typeof callee === "function" && Boolean((callee as Marks).unsafeCallable || (callee as Marks).altersData);
}

export function isPublicName(name: string): boolean {
  return !name.startsWith("_");
}

/** Whether this is a name by which JavaScript or Python lets code at an object's machinery. No template gets one. */
export function isInternalName(name: string): boolean {
  return name === "constructor" || name === "prototype" || name.startsWith("__");
}

/** Whether an attribute's value is one of Python's methods that change a list, dict or set. */
export function isMutator(value: unknown): boolean {
  return value instanceof BoundMethod && value.method.mutates === true;
}
