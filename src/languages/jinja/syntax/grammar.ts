import type { Nesting } from "./nesting.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Expression } from "./tree.ts";

/** Expression syntax that Jinja itself lacks. Each is named for the extension that turns it on. */
export type Feature = "arrows" | "comprehensions";

/** What the parts of the expression grammar share, which lets them refer to each other without an import cycle. */
export interface Grammar {
  readonly stream: TokenStream;
  readonly nesting: Nesting;
  readonly features: ReadonlySet<Feature>;
  /** False spares looking ahead for a `=>` before each expression. */
  readonly mayHoldArrows: boolean;
  /** `withConditional: false` stops before an `if`. */
  expression(withConditional?: boolean): Expression;
}

export function requireFeature({ stream, features }: Grammar, feature: Feature, what: string): void {
  if (!features.has(feature)) stream.fail(`${what} need the '${feature}' extension`);
}

/** Consumes the comma before the next item, or else the closing bracket. A trailing comma is allowed. */
export function hasNextItem(stream: TokenStream, closer: string, count: number): boolean {
  if (stream.skipIf("operator", closer) || stream.isTagBroken) return false;
  if (count === 0) return true;
  if (!stream.skipIf("operator", ",")) stream.reportUnexpected(`',' or '${closer}'`);
  return !stream.skipIf("operator", closer);
}

/** Items separated by commas, up to and with the closing bracket. */
export function commaList<T>(stream: TokenStream, closer: string, item: () => T, items: T[] = []): T[] {
  while (hasNextItem(stream, closer, items.length)) items.push(item());
  return items;
}
