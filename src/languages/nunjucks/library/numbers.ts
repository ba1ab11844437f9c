import { byName } from "../runtime/keywords.ts";

export function abs(value: number): number {
  return Math.abs(value);
}

export function round(value: number, precision?: number, method?: string): number {
  const scale = 10 ** (precision || 0);
  return Math[method === "ceil" || method === "floor" ? method : "round"](value * scale) / scale;
}

export function float(value: string, fallback?: unknown): unknown {
  const number = Number.parseFloat(value);
  return Number.isNaN(number) ? fallback : number;
}

export function int(...args: unknown[]): unknown {
  const [value, fallback, base = 10] = byName(["value", "default", "base"], args);
  const number = Number.parseInt(value as string, base as number);
  return Number.isNaN(number) ? fallback : number;
}
