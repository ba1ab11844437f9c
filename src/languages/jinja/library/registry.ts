import type { Builtin } from "../../../core/values/builtin.ts";
import { recordsIn } from "../../../core/values/builtin.ts";
import type { NativeFunction } from "../../../core/values/callable.ts";
import * as all from "./index.ts";

export const FILTERS = /* @__PURE__ */ recordsIn<Builtin>(all, "filter");

/** The filters that only make sense with arrow functions. */
export const ARROW_FILTERS = /* @__PURE__ */ recordsIn<Builtin>(all, "filter", "arrows");

/** The symbols serve as names in `select` and its like. */
export const TESTS: Readonly<Record<string, Builtin>> = {
  "==": all.test_eq,
  "!=": all.test_ne,
  "<": all.test_lt,
  "<=": all.test_le,
  ">": all.test_gt,
  ">=": all.test_ge,
  .../* @__PURE__ */ recordsIn<Builtin>(all, "test"),
};

export const GLOBALS = /* @__PURE__ */ recordsIn<NativeFunction>(all, "global");
