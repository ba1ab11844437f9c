import { dictEntries } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { isUnsafe } from "../../../features/ansible/templating/tags.ts";
import { Vault } from "../../../features/ansible/vault/vault.ts";
import { type Entry, mappingOf } from "../../../features/data/mappings.ts";

/**
 * No search finds a secret that went through `b64encode` or `password_hash`. But a second render, with a decoy in the
 * place of each secret, differs wherever the text depends on one.
 */

const TAG = /(\{\{.*?\}\}|\{%.*?%\})/s;
const LITERAL = /"[^"]*"|'[^']*'|\b\d+\b/g;
/** What `from_json` and `from_yaml` must still find: keys, constants and escapes. Else, any character but ASCII's marks and spaces. */
const STRUCTURE_OR_CHARACTER =
  /("[\w-]+"(?=:)|^[ -]*[\w-]+:(?=[ \n].*\n)|(?<=[:,[] ?)(?:true|false|null)\b|\\(?:u\w{4}|[bfnrt]))|[a-zA-Z\d]|[^\s -~]/gmu;

/** Opens what a `Vault` does, but gives out only decoys. `known` holds what other vaults have decrypted. */
export class DecoyVault extends Vault {
  readonly #known: (text: string) => boolean;

  constructor(passwords: readonly string[], known: (text: string) => boolean) {
    super(passwords);
    this.#known = known;
  }

  override shown<Value>(value: Value): Value {
    // The parts of any other list or dict come here one by one, as they are read.
    return (isUnsafe(value) ? this.#disguisedThroughout(value) : this.#disguised(value)) as Value;
  }

  #disguised(value: unknown): unknown {
    if (typeof value === "object" || typeof value === "boolean") return value;
    const text = String(value);
    if (!this.secrets.has(text) && !this.#known(text)) return value;
    return typeof value === "string" ? decoyOf(text) : Number(scrambled(text));
  }

  #disguisedThroughout(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#disguisedThroughout(item));
    if (!isMapping(value)) return this.#disguised(value);
    return mappingOf(dictEntries(value).map(([key, item]): Entry => [key, this.#disguisedThroughout(item)]));
  }
}

/** Another text of the same shape, so that filters take it too: an address stays one, and a template still parses. */
export function decoyOf(secret: string): string {
  const parts = secret.split(TAG);
  if (parts.length > 1)
    return parts.map((part, index) => (index % 2 ? part.replace(LITERAL, scrambled) : scrambled(part))).join("");
  const decoy = scrambled(secret);
  return decoy === secret && secret.trim() !== "" ? `${secret}a` : decoy;
}

function scrambled(text: string): string {
  return text.replace(STRUCTURE_OR_CHARACTER, (char, structure?: string) => {
    const [usual, other] = /\p{N}/u.test(char) ? "12" : /\p{Lu}/u.test(char) ? "AB" : "ab";
    return structure ?? ((char === usual ? other : usual) as string);
  });
}
