import type { Link } from "../../../core/runtime/program.ts";
import { NOWHERE } from "../../../core/values/builtin.ts";
import { applyBuiltin, type BuiltinKind } from "../../../core/values/callable.ts";
import { FILTERS, TESTS } from "../library/registry.ts";
import { linkBuiltin as linkPlain } from "../runtime/calls.ts";
import type { Callable } from "../runtime/members.ts";

/** Only under a `RuntimeEnvironment` can a template meet a filter or test that is not a plain function. */
export function linkBuiltin(link: Link, kind: BuiltinKind, name: string): Callable {
  const [known, standard] = kind === "filter" ? [link.runtime.filters, FILTERS] : [link.runtime.tests, TESTS];
  const builtin = known.get(name);
  if (!builtin || builtin.plain || standard.has(name)) return linkPlain(link, kind, name);
  return (value, ...args) => applyBuiltin(NOWHERE, name, builtin, value, args, []);
}
