import { reserveItems } from "../../../core/values/render.ts";
import type { PlainRecord } from "./record.ts";

export const global_range = {
  usage: ["stop", "start, stop, step=1"],
  type: "(first: number, stop?: number, step?: number) => number[]",
  help: "Numbers from `start`, or 0, up to but not including `stop`",
  run(first: number, second?: number, given?: number): number[] {
    const [start, stop, step] = second === undefined ? [0, first, 1] : [first, second, given || 1];
    if (typeof step === "number") reserveItems((stop - start) / step);
    const numbers: number[] = [];
    for (let number = start; step > 0 ? number < stop : number > stop; number += step) numbers.push(number);
    return numbers;
  },
} satisfies PlainRecord;

export const global_cycler = {
  usage: "*items",
  type: "<T extends List>(...items: T) => Cycler<T[number]>",
  help: "An object with `current`, `next()` and `reset()` that goes round the items",
  run(...items: unknown[]): object {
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
  },
} satisfies PlainRecord;

export const global_joiner = {
  usage: 'separator=","',
  type: "(separator?: Text) => () => string",
  help: 'A function that gives `""` the first time and `separator` after that',
  run(separator?: string): () => string {
    let calls = 0;
    return () => (calls++ === 0 ? "" : separator || ",");
  },
} satisfies PlainRecord;
