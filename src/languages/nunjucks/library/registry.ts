import type { Builtin } from "../../../core/values/builtin.ts";
import { recordsIn } from "../../../core/values/builtin.ts";
import { fromCallback } from "../runtime/callbacks.ts";
import type { Callable } from "../runtime/members.ts";
import * as all from "./index.ts";
import type { AnyFunction, PlainRecord } from "./record.ts";

interface PlainBuiltin extends Builtin {
  /** A promise that it gives is a value, and is not awaited. */
  readonly isSynchronous: boolean;
}

/** Generated code calls the function itself, with the context as its `this`. */
export function plainBuiltin(plain: AnyFunction, isSynchronous = true): PlainBuiltin {
  const run = (value: unknown, rest: unknown): unknown => (plain as Callable)(value, ...(rest as unknown[]));
  return { params: ["*", "**"], plain, run, isSynchronous };
}

/** A filter whose last argument is a callback. */
export function callbackFilter(name: string, filter: AnyFunction): Builtin {
  return plainBuiltin(function (this: unknown, ...args: unknown[]) {
    return fromCallback(`the filter '${name}'`, (done) => (filter as Callable).call(this, ...args, done));
  }, false);
}

export function isSynchronous(builtin: Builtin): boolean {
  return (builtin as PlainBuiltin).isSynchronous === true;
}

function tableOf<T>(kind: string, entryOf: (record: PlainRecord) => T): ReadonlyMap<string, T> {
  return new Map(Object.entries(recordsIn<PlainRecord>(all, kind)).map(([name, record]) => [name, entryOf(record)]));
}

const builtinOf = (record: PlainRecord): Builtin => ({ ...record, ...plainBuiltin(record.run) });

export const FILTERS = /* @__PURE__ */ tableOf("filter", builtinOf);
export const TESTS = /* @__PURE__ */ tableOf("test", builtinOf);
export const GLOBALS = /* @__PURE__ */ tableOf<unknown>("global", ({ run }) => run);
