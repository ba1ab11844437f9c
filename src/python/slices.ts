import { fail } from "../core/errors/errors.ts";
import { codePointLength, codePoints, sliceCodePoints } from "../core/values/code-points.ts";
import { generated, sliced } from "../core/values/collections.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { failType } from "../core/values/kinds.ts";
import { isStr, likeStr } from "../core/values/markup.ts";
import { Range } from "../core/values/range.ts";
import { likeSequence } from "../core/values/tuple.ts";
import { asUndefined, isUndefined } from "../core/values/undefined.ts";
import { intArgument } from "./arguments.ts";

/** The indices that `[start:stop:step]` picks from a sequence of this length. `null` is a bound left out. */
function sliceIndices(length: number, start: unknown, stop: unknown, step: unknown): Range {
  const stride = step === null ? 1 : intArgument(step);
  if (stride === 0) fail("the step of a slice cannot be zero");
  const [lowest, highest] = stride > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: unknown, absent: number): number => {
    if (bound === null) return absent;
    const index = intArgument(bound);
    return Math.min(highest, Math.max(lowest, index < 0 ? index + length : index));
  };
  return new Range(clamp(start, stride > 0 ? lowest : highest), clamp(stop, stride > 0 ? highest : lowest), stride);
}

/** Python's `value[start:stop:step]`. */
export function slice(value: unknown, start: unknown, stop: unknown, step: unknown): unknown {
  if (isStr(value)) {
    const text = value.toString();
    const indices = sliceIndices(codePointLength(text), start, stop, step);
    if (indices.step === 1) return likeStr(value, sliceCodePoints(text, indices.start, indices.stop));
    return likeStr(value, pick(codePoints(text), indices).join(""));
  }
  if (Array.isArray(value)) return likeSequence(value, pick(value, sliceIndices(value.length, start, stop, step)));
  if (value instanceof Range) {
    const indices = sliceIndices(value.length, start, stop, step);
    return new Range(value.at(indices.start), value.at(indices.stop), value.step * indices.step);
  }
  if (value instanceof EngineObject && value.pick) {
    const indices = sliceIndices(value.size() as number, start, stop, step);
    return value.pick(indices.start, indices.step, indices.length);
  }
  return isUndefined(value)
    ? asUndefined(value).getAttribute(undefined)
    : failType("a string or a list to slice", value);
}

function pick(items: readonly unknown[], indices: Range): unknown[] {
  const { start, step, length } = indices;
  return step === 1 ? sliced(items, start, start + length) : generated(length, (index) => items[start + index * step]);
}
