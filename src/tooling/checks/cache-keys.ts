import type { Root } from "../../languages/jinja/syntax/tree.ts";
import type { Report } from "../problems.ts";

/** Flask-Caching's tag takes the time first, so a number in the place of the key is most likely meant as that. */
export function checkCacheKeys({ tokens }: Root, report: Report): void {
  for (const [index, { type }] of tokens.entries()) {
    if (type !== "block_begin") continue;
    const [name, key, next] = tokens.slice(index + 1, index + 4);
    if (name?.value !== "cache" || (key?.type !== "integer" && key?.type !== "float")) continue;
    if (next?.type !== "block_end" && next?.value !== ",") continue;
    report("cache-key", "the key of 'cache' is a number; the key comes first, and then the seconds", key);
  }
}
