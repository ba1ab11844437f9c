import { htmlMembers } from "../builtins/methods/html.ts";
import { MEMBER_TABLES } from "../builtins/methods/index.ts";
import { FILTERS, GLOBALS, TESTS } from "../builtins/registry.ts";
import type { Builtins } from "./format.ts";

/** Every standard filter, test, global and method, for the `builtins` option of a `RuntimeEnvironment`. */
export function allBuiltins(): Builtins {
  return { filters: FILTERS, tests: TESTS, globals: GLOBALS, members: { ...MEMBER_TABLES, html: htmlMembers } };
}
