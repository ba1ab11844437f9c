import { toText } from "../../../../python/text.ts";
import type { Scope } from "../../templating/scope.ts";
import { evaluate } from "./values.ts";

/** Whether `--tags` and `--skip-tags` leave a task in. `scope` is for tags that are templates. */
export function isSelected(
  written: readonly unknown[],
  only: readonly string[],
  skipped: readonly string[],
  scope: () => Scope,
): boolean {
  const tags = written
    .flatMap((tag) => (/\{[{%]/.test(toText(tag)) ? evaluate(scope(), tag, "tags") : tag))
    .flatMap((tag) => toText(tag).split(","))
    .map((tag) => tag.trim());
  const has = (tag: string): boolean => tags.includes(tag);
  const isNamedIn = (names: readonly string[]): boolean =>
    names.some(has) || (tags.length === 0 && names.includes("untagged"));
  const isWanted = only.includes("all") || (only.includes("tagged") && tags.length > 0);
  if (!(has("always") || isNamedIn(only) || (isWanted && !has("never")))) return false;
  if (skipped.includes("all")) return has("always") && !skipped.includes("always");
  return !(isNamedIn(skipped) || (skipped.includes("tagged") && tags.length > 0));
}
