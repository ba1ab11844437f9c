import type { BuiltinKind } from "../../../core/values/callable.ts";

/** The filters that take the name of a filter or test, and where. The arguments after it are passed on. */
export const DELEGATES: ReadonlyMap<string, readonly [kind: BuiltinKind, position: number]> = new Map([
  ["map", ["filter", 0]],
  ["select", ["test", 0]],
  ["reject", ["test", 0]],
  ["selectattr", ["test", 1]],
  ["rejectattr", ["test", 1]],
]);
