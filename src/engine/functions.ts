import { type ApplicationFunction, applicationBuiltin, withConvention } from "../values/application.ts";
import type { Builtin } from "../values/callable.ts";
import type { FunctionOptions } from "./options.ts";

/** What an environment keeps of the filters, tests and globals that the application adds to it. */

export function addedBuiltin(name: string, fn: ApplicationFunction, { params }: FunctionOptions = {}): Builtin {
  return applicationBuiltin(requireFunction(name, fn), params);
}

export function addedGlobal(name: string, value: unknown, { params }: FunctionOptions = {}): unknown {
  return params ? withConvention(requireFunction(name, value), { params }) : value;
}

export function requireFunction(name: string, value: unknown): ApplicationFunction {
  if (typeof value !== "function") throw new TypeError(`'${name}' must be a function`);
  return value as ApplicationFunction;
}
