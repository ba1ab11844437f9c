import type { KnownNames } from "../../../analysis/faults.ts";
import { FILTERS } from "../../../builtins/registry.ts";
import { walk } from "../../../syntax/children.ts";
import type { Application, Root } from "../../../syntax/tree.ts";
import { type Builtin, type BuiltinKind, NO_PARAMS, unknownBuiltin } from "../../../values/callable.ts";
import { literalText } from "../literals.ts";
import type { Report } from "../problems.ts";
import { builtinMisfit } from "./arguments.ts";

/** Filters and tests: that they exist, also where compiling lets them pass, and that their arguments fit. */

/** `undefined` for one that is only known to exist. */
export interface Builtins extends KnownNames {
  readonly filters: ReadonlyMap<string, Builtin | undefined>;
  readonly tests: ReadonlyMap<string, Builtin | undefined>;
}

/** The filters that take the name of a filter or test, and where. The arguments after it are passed on. */
const DELEGATES: ReadonlyMap<string, readonly [kind: BuiltinKind, position: number]> = new Map([
  ["map", ["filter", 0]],
  ["select", ["test", 0]],
  ["reject", ["test", 0]],
  ["selectattr", ["test", 1]],
  ["rejectattr", ["test", 1]],
] as const);

export function checkBuiltins(tree: Root, builtins: Builtins, report: Report): void {
  const uses: [BuiltinKind, Application][] = [];
  /** Those that the template asks after, as in `"markdown" is filter`. */
  const optional = new Set<string>();
  walk(tree.body, (node): undefined => {
    if (node.type === "Filter") uses.push(["filter", node.filter]);
    else if ("filters" in node) for (const filter of node.filters) uses.push(["filter", filter]);
    else if (node.type === "Test") {
      uses.push(["test", node.test]);
      optional.add(`${node.test.name} ${literalText(node.value)}`);
    }
  });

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

function delegatedUse({ name, args }: Application): [BuiltinKind, Application] | undefined {
  const [kind, position = 0] = DELEGATES.get(name) ?? [];
  const named = args.positional[position];
  const delegate = literalText(named);
  if (!kind || !named || delegate === undefined) return undefined;
  const passedOn = { ...args, positional: args.positional.slice(position + 1) };
  return [kind, { name: delegate, args: passedOn, start: named.start, end: named.end }];
}
