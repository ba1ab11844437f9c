import type { PlainObject } from "../../core/values/kinds.ts";
import type { UndefinedClass } from "../../core/values/undefined.ts";
import {
  ChainableUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
} from "../../core/values/undefined.ts";
import { DebugUndefined } from "./debug-undefined.ts";
import { Environment } from "./environment.ts";
import type { EnvironmentOptions } from "./options.ts";

const UNDEFINED_KINDS: Readonly<Record<string, UndefinedClass>> = {
  strict: StrictUndefined,
  default: Undefined,
  chainable: ChainableUndefined,
  "strict-chainable": StrictChainableUndefined,
  debug: DebugUndefined,
};

export function createEnvironment(options: EnvironmentOptions): Environment {
  return new Environment(options);
}

export function optionsFrom(settings: PlainObject): EnvironmentOptions {
  return { undefined: UNDEFINED_KINDS[settings.undefined as string], extensions: settings.extensions as string[] };
}
