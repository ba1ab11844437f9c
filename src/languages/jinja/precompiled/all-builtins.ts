import type { Builtins } from "../../../precompile/format.ts";
import { htmlMembers } from "../../../python/methods/html.ts";
import { MEMBER_TABLES } from "../../../python/methods/index.ts";
import { FILTERS, GLOBALS, TESTS } from "../library/registry.ts";
import { memberFinder } from "./members.ts";

/** Every standard filter, test, global and method, for the `builtins` option of a `RuntimeEnvironment`. */
export function allBuiltins(): Builtins {
  const members = { ...MEMBER_TABLES, html: htmlMembers };
  return { filters: FILTERS, tests: TESTS, globals: GLOBALS, members, memberFinder };
}
