import type { Description } from "../../../core/values/builtin.ts";

export type AnyFunction = (...args: never[]) => unknown;

/** One of Nunjucks's built-ins, exported as `filter_NAME`, `test_NAME` or `global_NAME`. It is a plain function. */
export interface PlainRecord extends Description {
  readonly run: AnyFunction;
}
