import type { Builtin } from "../../../core/values/builtin.ts";
import { htmlMembers } from "../../../python/methods/html.ts";
import { MEMBER_TABLES } from "../../../python/methods/index.ts";
import type { Members } from "../../../python/methods/members.ts";
import { FILTERS, GLOBALS, TESTS } from "../library/registry.ts";
import { memberFinder } from "./members.ts";

/** The built-ins that a bundle holds, by name. */
export interface Builtins {
  /** @internal */
  readonly filters?: Readonly<Record<string, Builtin>>;
  /** @internal */
  readonly tests?: Readonly<Record<string, Builtin>>;
  /** @internal */
  readonly globals?: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly members?: Readonly<Record<string, () => Members>>;
  /**
   * For templates that may look up one of Python's methods or properties.
   * @internal
   */
  readonly memberFinder?: typeof memberFinder;
}

/** Every standard filter, test, global and method, for the `builtins` option of a `RuntimeEnvironment`. */
export function allBuiltins(): Builtins {
  const members = { ...MEMBER_TABLES, html: htmlMembers };
  return { filters: FILTERS, tests: TESTS, globals: GLOBALS, members, memberFinder };
}
