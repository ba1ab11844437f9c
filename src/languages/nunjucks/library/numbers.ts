import { byName } from "../runtime/keywords.ts";
import type { PlainRecord } from "./record.ts";

export const filter_abs = {
  type: "(number: Amount) => number",
  help: "Without its sign",
  run(value: number): number {
    return Math.abs(value);
  },
} satisfies PlainRecord;

export const filter_round = {
  usage: "precision=0, method",
  type: "(number: Amount, precision?: number, method?: string) => number",
  help: 'Rounded to the nearest, or by `"ceil"` or `"floor"`',
  run(value: number, precision?: number, method?: string): number {
    const scale = 10 ** (precision || 0);
    return Math[method === "ceil" || method === "floor" ? method : "round"](value * scale) / scale;
  },
} satisfies PlainRecord;

export const filter_float = {
  usage: "fallback",
  type: "<D = number>(value: Text, fallback?: D) => number | D",
  help: "The number at the start of the text, or `fallback`",
  run(value: string, fallback?: unknown): unknown {
    const number = Number.parseFloat(value);
    return Number.isNaN(number) ? fallback : number;
  },
} satisfies PlainRecord;

export const filter_int = {
  usage: "default, base=10",
  type: "<D = number>(value: Text, fallback?: D, base?: number) => number | D",
  help: "The whole number at the start of the text, or `default`",
  run(...args: unknown[]): unknown {
    const [value, fallback, base = 10] = byName(["value", "default", "base"], args);
    const number = Number.parseInt(value as string, base as number);
    return Number.isNaN(number) ? fallback : number;
  },
} satisfies PlainRecord;
