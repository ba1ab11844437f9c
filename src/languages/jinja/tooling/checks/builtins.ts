import { NO_PARAMS, unknownBuiltin } from "../../../../core/values/callable.ts";
import type { KnownToChecks } from "../../../../tooling/checks/checker.ts";
import type { Report } from "../../../../tooling/checks/problems.ts";
import { DELEGATES } from "../../library/delegates.ts";
import { FILTERS } from "../../library/registry.ts";
import { type Applied, builtinCallsOf, nodesOf } from "../../syntax/children.ts";
import { literalText } from "../../syntax/constants.ts";
import type { BuiltinCall } from "../../syntax/tree.ts";
import type { BoundJinja } from "../project.ts";
import { builtinMisfit } from "./arguments.ts";

/** Filters and tests: that they exist, also where compiling lets them pass, and that their arguments fit. */

export function checkBuiltins({ tree }: BoundJinja, builtins: KnownToChecks, report: Report): void {
  const uses = nodesOf(tree).flatMap(builtinCallsOf);
  // Those that the template asks after, as in `"markdown" is filter`.
  const optional = new Set(
    uses.flatMap(([kind, { name }, value]) => (kind === "test" ? `${name} ${literalText(value)}` : [])),
  );

  for (const [kind, use] of uses) {
    const known = kind === "filter" ? builtins.filters : builtins.tests;
    if (!known.has(use.name) && !optional.has(`${kind} ${use.name}`)) {
      report(`unknown-${kind}`, unknownBuiltin(kind, use.name, known.keys()), use);
    }
    const builtin = known.get(use.name);
    if (!builtin) continue;
    const reason = builtinMisfit(use.name, builtin.params ?? NO_PARAMS, use.args);
    if (reason) report("arguments", reason, use);
    const delegated = kind === "filter" && FILTERS[use.name]?.params === builtin.params && delegatedUse(use);
    if (delegated) uses.push(delegated);
  }
}

function delegatedUse({ name, args }: BuiltinCall): Applied | undefined {
  const [kind, position = 0] = DELEGATES.get(name) ?? [];
  const named = args.positional[position];
  const delegate = literalText(named);
  if (!kind || !named || delegate === undefined) return undefined;
  const passedOn = { ...args, positional: args.positional.slice(position + 1) };
  return [kind, { name: delegate, args: passedOn, start: named.start, end: named.end }];
}
