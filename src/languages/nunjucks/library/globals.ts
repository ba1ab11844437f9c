import { reserveItems } from "../../../values/render.ts";

function range(first: number, second?: number, given?: number): number[] {
  const [start, stop, step] = second === undefined ? [0, first, 1] : [first, second, given || 1];
  if (typeof step === "number") reserveItems((stop - start) / step);
  const numbers: number[] = [];
  for (let number = start; step > 0 ? number < stop : number > stop; number += step) numbers.push(number);
  return numbers;
}

function cycler(...items: unknown[]): object {
  let position = -1;
  const state = {
    current: null as unknown,
    reset(): void {
      position = -1;
      state.current = null;
    },
    next(): unknown {
      position = position + 1 < items.length ? position + 1 : 0;
      state.current = items[position];
      return state.current;
    },
  };
  return state;
}

function joiner(separator?: string): () => string {
  let calls = 0;
  return () => (calls++ === 0 ? "" : separator || ",");
}

export const GLOBALS: ReadonlyMap<string, unknown> = /* @__PURE__ */ new Map<string, unknown>([
  ["range", range],
  ["cycler", cycler],
  ["joiner", joiner],
]);
