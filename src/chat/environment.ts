import { ImmutableSandboxedEnvironment, type SandboxOptions } from "../sandbox/environment.ts";
import { heapCapacity } from "../sandbox/heap.ts";
import type { Limits } from "../sandbox/limits.ts";

const MESSAGES_PER_ALLOWANCE = 100;
const CHARACTERS_PER_ALLOWANCE = 100_000;
const MOST_ALLOWANCES = 60;

/** The length of a message's text, whether that is a string or a list of parts. */
function lengthOf(content: unknown): number {
  if (typeof content === "string") return content.length;
  return Array.isArray(content) ? content.reduce((total, part) => total + (part?.text?.length ?? 0), 0) : 0;
}

/**
 * Real templates search the whole conversation, or read all their output so far, for each message. So the default
 * limits on work grow with the conversation, which the application chooses and the template cannot.
 */
export class ChatEnvironment extends ImmutableSandboxedEnvironment {
  /** How many times the default limits the next render may use. */
  #allowances = 1;

  expect(messages: unknown): void {
    let size = 0;
    for (const message of Array.isArray(messages) ? messages : []) {
      size += 1 / MESSAGES_PER_ALLOWANCE + lengthOf(message?.content) / CHARACTERS_PER_ALLOWANCE;
    }
    this.#allowances = Math.min(1 + Math.floor(size || 0), MOST_ALLOWANCES);
  }

  /** @internal */
  protected override limitsOfRender(): Limits {
    const allowances = this.#allowances;
    if (allowances === 1) return this.limits;
    const chosen = (this.options as SandboxOptions).limits;
    const grown = (name: keyof Limits): number => chosen?.[name] ?? this.limits[name] * allowances;
    // Garbage counts until it is collected, and an engine with room to spare lets much of it lie.
    const memory = chosen?.memory ?? Math.max(this.limits.memory, Math.min(grown("memory"), heapCapacity() / 3));
    return { ...this.limits, steps: grown("steps"), timeoutMs: grown("timeoutMs"), memory };
  }
}
