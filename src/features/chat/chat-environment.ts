import type { CompiledTemplate } from "../../languages/jinja/environment.ts";
import type { JinjaOptions } from "../../languages/jinja/language.ts";
import { GLOBALS } from "../../languages/jinja/library/registry.ts";
import { heapCapacity } from "../sandbox/heap.ts";
import type { Limits } from "../sandbox/limits.ts";
import { ImmutableSandboxedEnvironment, type SandboxOptions } from "../sandbox/sandboxed-environment.ts";
import { ChatExtension } from "./extension.ts";
import { addQuirks, NEW_NAMESPACE } from "./quirks.ts";

const MESSAGES_PER_ALLOWANCE = 100;
const CHARACTERS_PER_ALLOWANCE = 100_000;
const MOST_ALLOWANCES = 60;

/**
 * Jinja as `transformers` sets it up.
 *
 * Real templates search the whole conversation, or read all their output so far, for each message. So the default
 * limits on work grow with the conversation, which the application chooses and the template cannot.
 */
export class ChatEnvironment extends ImmutableSandboxedEnvironment {
  /** How many times the default limits the next render may use. */
  #allowances = 1;
  #characters = 0;

  constructor({ globals, limits, backend }: Pick<SandboxOptions, "globals" | "limits" | "backend">) {
    super({
      trimBlocks: true,
      lstripBlocks: true,
      autoescape: false,
      extensions: ["loopcontrols", ChatExtension],
      globals: { ...globals, [NEW_NAMESPACE]: GLOBALS.namespace },
      limits,
      backend,
    });
  }

  compile(text: string, name: string | undefined): CompiledTemplate {
    const parsed = this.frontEnd.parse({ text, name });
    addQuirks(parsed.tree, text);
    return this.fromParsed(parsed);
  }

  /** Sets the limits for a conversation of this size. */
  expect(messages: number, characters: number): void {
    const size = messages / MESSAGES_PER_ALLOWANCE + characters / CHARACTERS_PER_ALLOWANCE;
    this.#allowances = Math.min(1 + Math.floor(size), MOST_ALLOWANCES);
    this.#characters = characters;
  }

  /** @internal */
  protected override languageOptions(): JinjaOptions {
    return { ...super.languageOptions(), methodsFirst: true };
  }

  /** @internal */
  protected override limitsOfRender(): Limits {
    const allowances = this.#allowances;
    if (allowances === 1) return this.limits;
    const chosen = (this.options as SandboxOptions).limits;
    const grown = (name: keyof Limits): number => chosen?.[name] ?? this.limits[name] * allowances;
    // Garbage counts until it is collected, and an engine with room to spare lets much of it lie.
    const memory = chosen?.memory ?? Math.max(this.limits.memory, Math.min(grown("memory"), heapCapacity() / 3));
    // A filter that is meant for a list of parts walks a string by its characters.
    const collectionSize = chosen?.collectionSize ?? this.limits.collectionSize + this.#characters;
    return { ...this.limits, steps: grown("steps"), timeoutMs: grown("timeoutMs"), memory, collectionSize };
  }
}
