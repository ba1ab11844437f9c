import type { KnownBuiltins } from "../../engine/symbols.ts";
import { DELEGATES } from "../../languages/jinja/library/delegates.ts";
import { FILTERS } from "../../languages/jinja/library/registry.ts";
import { type Applied, builtinCallsOf, nodesOf } from "../../languages/jinja/syntax/children.ts";
import { literalText } from "../../languages/jinja/syntax/constants.ts";
import type { BuiltinCall, Root } from "../../languages/jinja/syntax/tree.ts";
import type { Builtin } from "../../values/builtin.ts";
import { NO_PARAMS, unknownBuiltin } from "../../values/callable.ts";
import type { Report } from "../problems.ts";
import { builtinMisfit } from "./arguments.ts";

/** Filters and tests: that they exist, also where compiling lets them pass, and that their arguments fit. */

/** `undefined` for one that is only known to exist. */
export interface Builtins extends KnownBuiltins {
  readonly filters: ReadonlyMap<string, Builtin | undefined>;
  readonly tests: ReadonlyMap<string, Builtin | undefined>;
}

export function checkBuiltins(tree: Root, builtins: Builtins, report: Report): void {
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
