import { StrictChainableUndefined } from "../../../core/values/undefined.ts";
import { repr } from "../../../python/text.ts";
import { stringArgument } from "../filters/arguments.ts";
import { refuseInSandbox } from "../filters/machine.ts";
import { selectHosts } from "../inventory/selection.ts";
import { compilePattern } from "../regex/pattern.ts";
import { currentCaller } from "../templating/evaluator.ts";
import type { Lookup } from "./terms.ts";

const env: Lookup = (terms, options) => {
  refuseInSandbox();
  return terms.map((term) => {
    const [name = ""] = stringArgument(term).trim().split(/\s/);
    if (Object.hasOwn(process.env, name)) return process.env[name];
    return options.get("default") ?? "";
  });
};

const vars: Lookup = (terms, options) => {
  const variables = currentCaller().scope.dict();
  return terms.map(stringArgument).map((name) => {
    if (variables.has(name)) return variables.get(name);
    return options.get("default") ?? new StrictChainableUndefined({ hint: `${repr(name)} is undefined` });
  });
};

const varnames: Lookup = (terms) => {
  const { variables } = currentCaller().scope;
  const names = [...variables.keys()];
  return terms.flatMap((term) => {
    const pattern = compilePattern(stringArgument(term));
    return names.filter((name) => pattern.find(name) !== null && variables.has(name));
  });
};

const inventoryHostnames: Lookup = (terms) =>
  selectHosts(currentCaller().evaluator.parts.inventory.graph, terms.map(stringArgument));

export const VARIABLE_LOOKUPS: Readonly<Record<string, Lookup>> = {
  env,
  inventory_hostnames: inventoryHostnames,
  varnames,
  vars,
};
