import type { Builtin } from "../values/callable.ts";
import { type HostFunction, hostBuiltin, withConvention } from "../values/host.ts";
import type { FunctionOptions } from "./options.ts";

/** What an environment keeps of the filters, tests and globals that the host adds to it. */

export function addedBuiltin(name: string, fn: HostFunction, { params }: FunctionOptions = {}): Builtin {
  return hostBuiltin(requireFunction(name, fn), params);
}

export function addedGlobal(name: string, value: unknown, { params }: FunctionOptions = {}): unknown {
  return params ? withConvention(requireFunction(name, value), { params }) : value;
}

function requireFunction(name: string, value: unknown): HostFunction {
  if (typeof value !== "function") throw new TypeError(`'${name}' must be a function`);
  return value as HostFunction;
}
