import type { Report } from "../../../../tooling/checks/problems.ts";
import { keyLikeTime } from "../../extensions/cache.ts";
import { nodesOf } from "../../syntax/children.ts";
import type { Root } from "../../syntax/tree.ts";

/** Flask-Caching's tag takes the time first, so a number in the place of the key is most likely meant as that. */
export function checkCacheKeys(tree: Root, report: Report): void {
  for (const key of nodesOf(tree).map(keyLikeTime)) {
    if (key)
      report("cache-key", "the key of 'cache' looks like a time; the key comes first, and then the seconds", key);
  }
}
