import { keyLikeTime } from "../../languages/jinja/extensions/cache.ts";
import { nodesOf } from "../../languages/jinja/syntax/children.ts";
import type { Root } from "../../languages/jinja/syntax/tree.ts";
import type { Report } from "../problems.ts";

/** Flask-Caching's tag takes the time first, so a number in the place of the key is most likely meant as that. */
export function checkCacheKeys(tree: Root, report: Report): void {
  for (const key of nodesOf(tree).map(keyLikeTime)) {
    if (key)
      report("cache-key", "the key of 'cache' looks like a time; the key comes first, and then the seconds", key);
  }
}
