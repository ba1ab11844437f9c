import type { Builtin } from "../values/callable.ts";

export const FILTERS: Readonly<Record<string, Builtin>> = {};
export const TESTS: Readonly<Record<string, Builtin>> = {};
export const ARROW_FILTERS: Readonly<Record<string, Builtin>> = {};
export const GLOBALS: Readonly<Record<string, unknown>> = {};
