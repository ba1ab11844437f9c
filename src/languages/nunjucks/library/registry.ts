import type { Builtin } from "../../../values/callable.ts";
import { fromCallback } from "../runtime/callbacks.ts";
import type { Callable } from "../runtime/members.ts";
import * as collections from "./collections.ts";
import * as numbers from "./numbers.ts";
import { TEST_FUNCTIONS } from "./tests.ts";
import * as text from "./text.ts";

export type AnyFunction = (...args: never[]) => unknown;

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

function orDefault(value: unknown, fallback: unknown, ifFalsy?: boolean): unknown {
  return (ifFalsy ? value : value !== undefined) ? value : fallback;
}

function tableOf(functions: Readonly<Record<string, AnyFunction>>): ReadonlyMap<string, Builtin> {
  return new Map(Object.entries(functions).map(([name, plain]) => [name, plainBuiltin(plain)]));
}

export const FILTERS = /* @__PURE__ */ tableOf({
  ...text,
  ...collections,
  ...numbers,
  default: orDefault,
  d: orDefault,
  e: text.escape,
});

export const TESTS = /* @__PURE__ */ tableOf(TEST_FUNCTIONS);
