import { checkOptionNames } from "../errors/option-names.ts";
import { type ApplicationFunction, applicationBuiltin, withConvention } from "../values/application.ts";
import type { Builtin } from "../values/builtin.ts";
import type { FunctionOptions } from "./options.ts";

/** What an environment keeps of the filters, tests and globals that the application adds to it. */

export function addedBuiltin(name: string, fn: ApplicationFunction, options?: FunctionOptions): Builtin {
  return applicationBuiltin(requireFunction(name, fn), paramsOf(name, options));
}

export function addedGlobal(name: string, value: unknown, options?: FunctionOptions): unknown {
  const params = paramsOf(name, options);
  return params ? withConvention(requireFunction(name, value), { params }) : value;
}

function paramsOf(name: string, options: FunctionOptions | undefined): FunctionOptions["params"] {
  checkOptionNames(options, { owner: `the function '${name}'`, known: ["params"] });
  return options?.params;
}

export function requireFunction(name: string, value: unknown): ApplicationFunction {
  if (typeof value !== "function") throw new TypeError(`'${name}' must be a function`);
  return value as ApplicationFunction;
}
