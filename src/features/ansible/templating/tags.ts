import { isPlainObject } from "../../../core/values/kinds.ts";
import type { LocalTags } from "../../data/yaml-values.ts";

// A tagged value is held as `ansible-inventory` writes it in JSON. That is plain data, and so can go to a worker.

/** A value in which no text is a template. */
interface Unsafe {
  readonly __ansible_unsafe: unknown;
}

interface Encrypted {
  readonly __ansible_vault: unknown;
}

export function unsafe(value: unknown): Unsafe {
  return { __ansible_unsafe: value };
}

export function isUnsafe(value: unknown): value is Unsafe {
  return isPlainObject(value) && Object.hasOwn(value, "__ansible_unsafe");
}

export function isEncrypted(value: unknown): value is Encrypted {
  return isPlainObject(value) && Object.hasOwn(value, "__ansible_vault");
}

export const TAGS: LocalTags = new Map<string, (value: unknown) => unknown>([
  ["!unsafe", unsafe],
  ["!vault", (text) => ({ __ansible_vault: text })],
]);
