import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { sortWith, walked } from "../../../core/values/collections.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { split } from "../../../python/strings/edit.ts";
import { repr } from "../../../python/text.ts";
import { type Builtins, reserveGenerated, subjectText, wholeNumber } from "../filters/arguments.ts";

function vlanId(value: unknown): number {
  const id = Number(wholeNumber(value));
  return id >= 1 && id <= 4094 ? id : fail(`${repr(value)} is not a VLAN: they go from 1 to 4094`);
}

/** As switches list them: three or more in a row become a range. */
function ranges(ids: ReadonlySet<number>): string[] {
  const starts = [...ids].filter((id) => !ids.has(id - 1)).sort((a, b) => a - b);
  return starts.flatMap((start) => {
    let end = start;
    while (ids.has(end + 1)) end++;
    if (end === start) return [`${start}`];
    return end === start + 1 ? [`${start}`, `${end}`] : [`${start}-${end}`];
  });
}

const vlanParser: Builtin = {
  params: ["first_line_len?", "other_line_len?"],
  run(value, firstLength = 48, otherLength = 44) {
    if (isStr(value)) failType("a list of VLANs", value);
    const [firstRoom, otherRoom] = [wholeNumber(firstLength), wholeNumber(otherLength)];
    const lines: string[] = [];
    for (const range of ranges(new Set(itemsOf(value).map(vlanId)))) {
      const longer = `${lines.at(-1)},${range}`;
      if (lines.length === 0 || longer.length > (lines.length === 1 ? firstRoom : otherRoom)) lines.push(range);
      else lines[lines.length - 1] = longer;
    }
    return lines.length > 0 ? lines : [""];
  },
};

function spanOf(range: string): [low: number, high: number] {
  const [, low, high = low] =
    /^\s*(\d{1,9})(?:\s*-\s*(\d{1,9}))?\s*$/.exec(range) ?? fail(`${repr(range)} is not a VLAN or a range of them`);
  return [Number(low), Number(high)];
}

const vlanExpander: Builtin = {
  run(value) {
    const spans = walked(split(subjectText(value), ",", -1), 2).map(spanOf);
    reserveGenerated(spans.reduce((count, [low, high]) => count + Math.max(0, high - low + 1), 0));
    const ids: number[] = [];
    for (const [low, high] of spans) for (let id = low; id <= high; id++) ids.push(id);
    return sortWith(ids, (a, b) => a - b);
  },
};

export const VLAN_FILTERS: Builtins = { vlan_expander: vlanExpander, vlan_parser: vlanParser };
