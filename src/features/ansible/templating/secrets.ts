import { fail } from "../../../core/errors/errors.ts";
import { dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { active, spend } from "../../../core/values/render.ts";
import { checkDepth } from "../filters/arguments.ts";
import type { Vault } from "../vault/vault.ts";
import { isLazyCopy } from "./lazy-copy.ts";

export const SECRETS = Symbol("secrets");

/**
 * Ansible tags the text of a `!vault` value with its encrypted form, and what is computed from the text has no tag. A
 * string here can carry none. So a render notes which secrets it has read, and which of their texts may also have
 * arisen in another way.
 */
export class Secrets {
  readonly #vault: Vault;
  /** The encrypted forms of each text. */
  readonly #read = new Map<string, Set<string>>();
  readonly #computed = new Set<string>();
  /** The sources and variables of the templates that have run. */
  readonly #inputs = new Set<unknown>();

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  noteRead(text: string, encrypted: string): void {
    this.#read.set(text, (this.#read.get(text) ?? new Set<string>()).add(encrypted));
  }

  noteInput(input: unknown): void {
    this.#inputs.add(input);
  }

  /** The value is new text, or a new list or dict of it. */
  noteComputed(value: unknown): void {
    if (this.#read.size === 0) return;
    for (const text of textsIn(value)) if (this.#read.has(text)) this.#computed.add(text);
  }

  /** The encrypted form of a `!vault` value, `undefined` for any other value, and an error where it could be either. */
  encryptedFormOf(value: unknown): string | undefined {
    if (typeof value !== "string" || !(this.#read.has(value) || this.#vault.hasOpened(value))) return undefined;
    const [encrypted, other] = this.#read.get(value) ?? [];
    if (encrypted !== undefined && other === undefined && !this.#computed.has(value) && !this.#isWritten(value)) {
      return encrypted;
    }
    const advice = "to write it decrypted, use to_json|from_json|to_yaml";
    return fail(
      `a text is equal to a !vault value, and Jingu cannot tell whether Ansible keeps it encrypted; ${advice}`,
    );
  }

  #isWritten(text: string): boolean {
    const quotes = (source: string): boolean => source.includes(`'${text}'`) || source.includes(`"${text}"`);
    return textsIn([...this.#inputs]).some((written) => written === text || quotes(written));
  }
}

/** Those of the render at hand, if it is Ansible's. */
export function currentSecrets(): Secrets | undefined {
  return active.state?.get(SECRETS) as Secrets | undefined;
}

/** A variable's list or dict is passed over, since reading it would run its templates. */
function textsIn(value: unknown, depth = 0): string[] {
  spend(1);
  if (typeof value === "string") return [value];
  if (isLazyCopy(value)) return [];
  checkDepth(depth);
  const parts = Array.isArray(value) ? value : isMapping(value) ? dictValues(value) : [];
  return parts.flatMap((part) => textsIn(part, depth + 1));
}
