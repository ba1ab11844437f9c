import { DataError } from "../../../core/errors/data-error.ts";
import { dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { spend } from "../../../core/values/render.ts";
import { textOfBytes } from "../algorithms/binary-text.ts";
import { Recent } from "../algorithms/recent.ts";
import { nodeCrypto } from "../filters/digests.ts";

const ROUNDS = 10_000;
const BLOCK_BYTES = 16;
const MAX_OPENED = 10_000;

/** The password is missing or wrong, or the encrypted text is damaged. */
export class VaultError extends DataError {}

export function isVaultText(text: string): boolean {
  return text.startsWith("$ANSIBLE_VAULT;");
}

function keysOf(password: string, salt: Uint8Array): { key: Buffer; signingKey: Buffer; counter: Buffer } {
  spend(ROUNDS);
  const derived = nodeCrypto().pbkdf2Sync(password, salt, ROUNDS, 80, "sha256");
  return { key: derived.subarray(0, 32), signingKey: derived.subarray(32, 64), counter: derived.subarray(64) };
}

function signatureOf(data: Uint8Array, signingKey: Buffer): Buffer {
  return nodeCrypto().createHmac("sha256", signingKey).update(data).digest();
}

/** The vault's format 1.1, or 1.2 where it has an `id`. */
export function encrypt(plain: Uint8Array, password: string, salt: Uint8Array, id: string | undefined): string {
  const { key, signingKey, counter } = keysOf(password, salt);
  const padding = BLOCK_BYTES - (plain.length % BLOCK_BYTES);
  const padded = Buffer.concat([plain, Buffer.alloc(padding, padding)]);
  const data = nodeCrypto().createCipheriv("aes-256-ctr", key, counter).update(padded);
  const parts = [Buffer.from(salt), signatureOf(data, signingKey), data].map((part) => part.toString("hex"));
  const lines = Buffer.from(parts.join("\n"))
    .toString("hex")
    .replace(/.{1,80}/g, "$&\n");
  return `$ANSIBLE_VAULT;${id ? `1.2;AES256;${id}` : "1.1;AES256"}\n${lines}`;
}

/** `what` names the text in an error. */
export function decrypt(text: string, passwords: readonly string[], what: string): string {
  const [, body = ""] = /^\$ANSIBLE_VAULT;1\.[12];AES256\b.*([\s\da-f]*)$/.exec(text.trim()) ?? [];
  const parts = Buffer.from(body.replace(/\s/g, ""), "hex").toString().split("\n");
  const [salt, signature, data] = parts.map((part) => Buffer.from(part, "hex"));
  if (!salt || !signature || !data) throw new VaultError(`${what} is not in the vault's format`);
  for (const password of passwords) {
    const { key, signingKey, counter } = keysOf(password, salt);
    if (!signatureOf(data, signingKey).equals(signature)) continue;
    const padded = nodeCrypto().createDecipheriv("aes-256-ctr", key, counter).update(data);
    return textOfBytes(padded.subarray(0, padded.length - (padded.at(-1) ?? 0)));
  }
  const advice = "give --vault-password-file, which needs --as-ansible";
  throw new VaultError(
    passwords.length > 0
      ? `the vault password does not open ${what}`
      : `${what} is encrypted with ansible-vault; ${advice}`,
  );
}

/** Opens encrypted values and files, and remembers what it must keep out of errors. */
export class Vault {
  readonly #passwords: readonly string[];
  readonly #opened = new Recent<string>(MAX_OPENED);
  /** The text of each `!vault` value that has been read. */
  readonly #values = new Set<string>();
  readonly #files = new Set<string>();
  /** Each text and number that has been decrypted. */
  readonly secrets = new Set<string>();

  constructor(passwords: string | readonly string[] = []) {
    this.#passwords = [passwords].flat();
  }

  openValue(text: string): string {
    const plain = this.#open(text, "a value");
    this.#values.add(plain);
    return this.shown(plain);
  }

  /** What a template gets for a value that may have been decrypted. Every secret passes here on its way to one. */
  shown<Value>(value: Value): Value {
    return value;
  }

  /** A text that is not encrypted passes through. */
  openFile(text: string, filename: string): string {
    if (!isVaultText(text)) return text;
    this.#files.add(filename);
    return this.shown(this.#open(text, filename));
  }

  /** What `parse` makes of a file that may be encrypted. */
  readonly parseFile = <T>(text: string, filename: string, parse: (text: string) => T): T => {
    if (!isVaultText(text)) return parse(text);
    const plain = this.#open(text, filename).replace(/^\ufeff|\r(?=\n)/g, "");
    try {
      return this.remember(parse(plain));
    } catch (error) {
      const place = /:\d+:\d+/.exec(String(error))?.[0] ?? "";
      throw new DataError(`${filename}${place}: the decrypted text does not parse; see it with 'ansible-vault view'`);
    }
  };

  hasOpenedFile(filename: string): boolean {
    return this.#files.has(filename);
  }

  /** Whether the text is that of a `!vault` value. */
  hasOpened(text: unknown): boolean {
    return this.#values.has(text as string);
  }

  /**
   * The reason of an error, without secrets. A filter may have changed one, so no value is quoted at all: only names
   * of variables, filters and types, and what also stands in `shown`.
   */
  redact(reason: string, shown: string): string {
    if (this.#passwords.length === 0) return reason;
    let text = reason.replace(
      /(value of |filter |test |look-up |Did you mean )?(?<!\w)(['"])((?:\\.|(?!\2)[^\\])*)\2( is undefined| object)?/g,
      (whole, before, _, quoted, after) => (before || after || shown.includes(quoted) ? whole : "(hidden)"),
    );
    for (const secret of this.secrets)
      if (secret.length > 3 && !shown.includes(secret)) text = text.replaceAll(secret, "(hidden)");
    return text;
  }

  #open(text: string, what: string): string {
    return this.#opened.get(text, () => this.remember(decrypt(text, this.#passwords, what)));
  }

  /** Counts each text and number in the value as a secret. */
  remember<T>(value: T): T {
    if (Array.isArray(value) || isMapping(value)) {
      for (const part of Array.isArray(value) ? value : dictValues(value)) this.remember(part);
    } else if (["string", "number", "bigint"].includes(typeof value)) this.secrets.add(String(value));
    return value;
  }
}
