import type { Link } from "../../../core/runtime/program.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { Pipeline, SKIP } from "../../../core/values/iteration.ts";
import { filter_map, filter_rejectattr, filter_selectattr } from "../library/filters/selection.ts";

/** A fused chain stands for Jinja's own filters, on a list, where nothing has to be awaited. */
export function linkCanFuse(link: Link, names: readonly string[]): (value: unknown) => boolean {
  const standard: Readonly<Record<string, Builtin>> = {
    map: filter_map,
    rejectattr: filter_rejectattr,
    selectattr: filter_selectattr,
  };
  const areStandard = names.every((name) => link.runtime.filters.get(name) === standard[name]);
  return areStandard && !link.resumable ? Array.isArray : () => false;
}

export function pipeline(items: readonly unknown[], step: (item: unknown) => unknown): Pipeline {
  return new Pipeline(items, step);
}

/** What a step gives for an item that it drops. */
export function skip(): unknown {
  return SKIP;
}
