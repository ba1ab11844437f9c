import type { Operations } from "../../../core/ir/nodes.ts";
import type { lower } from "../lower/lower.ts";
import type { parse } from "../syntax/parse.ts";

/** What an extension with a meaning of its own puts in place of the language's parts, so that no other bundle holds it. */
export interface Passes {
  readonly parse: typeof parse;
  readonly lower: typeof lower;
  /** All of them, the language's too. */
  readonly operations: Operations;
  /** As that of a `Language`. */
  escapedAs(name: string): string | undefined;
}
