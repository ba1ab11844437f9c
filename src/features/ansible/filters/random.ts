import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { walked } from "../../../core/values/collections.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { type Int, int, isIntegral } from "../../../core/values/numbers.ts";
import { Range } from "../../../core/values/range.ts";
import { spend } from "../../../core/values/render.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { noItem } from "../../../languages/jinja/library/entries.ts";
import { Twister } from "../algorithms/twister.ts";
import { type Builtins, wholeNumber } from "./arguments.ts";
import { bytesOf, digest, nodeCrypto } from "./digests.ts";

/** Gives a number from zero up to, but not including, its limit. */
type Draw = (limit: bigint) => bigint;

/** The digits of the integer that Python makes of a seed. */
function seedDigits(seed: unknown): string {
  requireDefined(seed);
  if (isIntegral(seed)) return wholeNumber(seed).toString(16).replace("-", "");
  const bytes = bytesOf(isStr(seed) ? seed : failType("a string or an integer as the seed", seed));
  return Buffer.concat([walked(bytes), digest("sha512", bytes)])
    .toString("hex")
    .replace(/^0+/, "");
}

/** Eight spare bytes make the remainder's bias too small to matter. */
function drawSecurely(limit: bigint): bigint {
  spend(20);
  const bytes = nodeCrypto().randomBytes(8 + limit.toString(16).length);
  return BigInt(`0x${bytes.toString("hex")}`) % limit;
}

export function drawing(seed: unknown): Draw {
  if (seed === null) return drawSecurely;
  const digits = seedDigits(seed);
  const key: number[] = [];
  for (let end = digits.length; end > 0; end -= 8)
    key.push(Number.parseInt(digits.slice(Math.max(0, end - 8), end), 16));
  const twister = new Twister(key);
  return (limit) => twister.below(limit);
}

function fromRange(start: bigint, end: bigint, step: bigint, draw: Draw): Int {
  const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  if (count <= 0n) fail(`there is no number from ${start} to before ${end} in steps of ${step}`);
  return int(start + step * draw(count));
}

const random: Builtin = {
  params: ["start?", "step?", "seed?"],
  run(value, start = null, step = null, seed = null) {
    const draw = drawing(seed);
    if (isIntegral(value))
      return fromRange(wholeNumber(start ?? 0), wholeNumber(value), wholeNumber(step ?? 1) || 1n, draw);
    if (start !== null || step !== null) fail("'start' and 'step' apply only to a number");
    const items = value instanceof Range ? value : itemsOf(value);
    return items.length === 0 ? noItem("random") : items.at(Number(draw(BigInt(items.length))));
  },
};

const shuffle: Builtin = {
  params: ["seed?"],
  run(value, seed = null) {
    const items = itemsOf(value).slice();
    const draw = drawing(seed === "" || seed === 0 ? null : seed);
    for (let last = items.length - 1; last > 0; last--) {
      const other = Number(draw(BigInt(last + 1)));
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  },
};

export const RANDOM_FILTERS: Builtins = { random, shuffle };
