import { type ApplicationFunction, ApplicationMethod, call } from "../../../core/values/application.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { Arrow, type Callable } from "../../../core/values/callable.ts";
import { after, mapInOrder } from "../../../core/values/maybe-promise.ts";
import { POSITIONAL } from "../../../core/values/signature.ts";
import { type Entry, entriesOf } from "./entries.ts";

/** What filters need in order to take a function, such as an arrow, in place of a name. */

export type Callback = Callable | ApplicationFunction;

export function arityOf(callback: Callback): number {
  if (callback instanceof Arrow) return callback.arity;
  if (typeof callback === "function") return callback.length;
  if (callback instanceof ApplicationMethod) return callback.fn.length;
  const macroParams = callback.getAttribute("arguments");
  return Array.isArray(macroParams) ? macroParams.length : 1;
}

/** Calls back with the first `required` arguments, and with those after them only if it has parameters for them. */
export function caller(site: CallSite, callback: Callback, required: number): (...args: unknown[]) => unknown {
  if (callback instanceof Arrow) return callback.apply;
  const count = Math.max(required, arityOf(callback));
  return (...args) => call(site, callback, args.slice(0, count), POSITIONAL);
}

/** Hands `finish` the entries of `value`, and what the callback gives for each `(item, key)`. */
export function withResults(
  site: CallSite,
  value: unknown,
  callback: Callback,
  finish: (entries: Entry[], results: unknown[]) => unknown,
): unknown {
  const invoke = caller(site, callback, 1);
  return after(entriesOf(value), (entries) =>
    after(
      mapInOrder(entries, ([key, item]) => invoke(item, key)),
      (results) => finish(entries, results),
    ),
  );
}
