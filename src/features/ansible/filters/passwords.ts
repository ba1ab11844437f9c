import { fail, TemplateLimitError } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { generated } from "../../../core/values/collections.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { repr } from "../../../python/text.ts";
import { type Builtins, choose, subjectText, wholeNumber } from "./arguments.ts";
import { bytesOf, digest, nodeCrypto } from "./digests.ts";

// The hashes of crypt(3): MD5-crypt, and SHA-crypt as its specification gives it.

const ALPHABET = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const EMPTY = new Uint8Array();
const USUAL_ROUNDS = 5000;
const MAX_ROUNDS = 10_000_000;
const MAX_PASSWORD_BYTES = 4096;

interface Scheme {
  readonly id: string;
  readonly saltLength: number;
  hash(password: Uint8Array, salt: Uint8Array, rounds: number): string;
}

/** `bytes` over and over, up to a length. */
function cycled(bytes: Uint8Array, length: number): Uint8Array {
  return Buffer.alloc(length, bytes);
}

/** One of two parts for each bit of a length, from the lowest bit up. */
function byBits(length: number, ifSet: Uint8Array, ifClear: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let bits = length; bits > 0; bits >>= 1) parts.push(bits & 1 ? ifSet : ifClear);
  return parts;
}

function stretch(algorithm: string, start: Buffer, password: Uint8Array, salt: Uint8Array, rounds: number): Buffer {
  let state = start;
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round % 2 ? [password, state] : [state, password];
    state = digest(algorithm, Buffer.concat([first, round % 3 ? salt : EMPTY, round % 7 ? password : EMPTY, last]));
  }
  return state;
}

/** Each group of positions makes one number, which is written from its lowest six bits up. */
function spell(bytes: Buffer, groups: readonly (readonly number[])[]): string {
  let text = "";
  for (const group of groups) {
    const number = group.reduce((sum, position) => (sum << 8) | bytes.readUInt8(position), 0);
    for (let shift = 0; shift < group.length * 8; shift += 6) text += ALPHABET.charAt((number >> shift) & 63);
  }
  return text;
}

function md5Crypt(password: Uint8Array, salt: Uint8Array): string {
  const { length } = password;
  const filler = cycled(digest("md5", password, salt, password), length);
  const tail = byBits(length, new Uint8Array(1), password.subarray(0, 1));
  const start = digest("md5", password, Buffer.from("$1$"), salt, filler, ...tail);
  const groups = [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];
  return spell(stretch("md5", start, password, salt, 1000), groups);
}

/** The digest is read as three thirds side by side, and each triple is turned by `turn` more than the one before. */
function shaCrypt(algorithm: string, turn: number): Scheme["hash"] {
  return (password, salt, rounds) => {
    const { length } = password;
    const other = digest(algorithm, password, salt, password);
    const start = digest(algorithm, password, salt, cycled(other, length), ...byBits(length, other, password));
    const passwordRun = cycled(digest(algorithm, ...Array<Uint8Array>(length).fill(password)), length);
    const saltRun = cycled(digest(algorithm, ...Array<Uint8Array>(16 + start.readUInt8(0)).fill(salt)), salt.length);
    const third = Math.floor(start.length / 3);
    const groups = Array.from({ length: third }, (_, row) =>
      [0, 1, 2].map((at) => row + third * ((at + row * turn) % 3)),
    );
    const leftOver = [...start.keys()].slice(third * 3).reverse();
    return spell(stretch(algorithm, start, passwordRun, saltRun, rounds), [...groups, leftOver]);
  };
}

const md5: Scheme = { id: "1", saltLength: 8, hash: md5Crypt };
const sha256: Scheme = { id: "5", saltLength: 16, hash: shaCrypt("sha256", 2) };
const sha512: Scheme = { id: "6", saltLength: 16, hash: shaCrypt("sha512", 1) };
const SCHEMES = { md5, sha256, sha512, md5_crypt: md5, sha256_crypt: sha256, sha512_crypt: sha512 };

function randomSalt(length: number): string {
  return generated(length, () => ALPHABET.charAt(nodeCrypto().randomInt(ALPHABET.length))).join("");
}

function crypt(scheme: Scheme, secret: unknown, givenSalt: unknown, saltSize: unknown, givenRounds: unknown): string {
  requireDefined(secret);
  const password = bytesOf(secret);
  const size = Math.max(0, Math.min(Number(wholeNumber(saltSize ?? scheme.saltLength)), scheme.saltLength));
  const salt = (subjectText(givenSalt ?? "") || randomSalt(size)).slice(0, scheme.saltLength);
  const rounds = scheme === md5 ? USUAL_ROUNDS : Number(wholeNumber(givenRounds ?? USUAL_ROUNDS));
  if (/[^./\da-z]/i.test(salt)) fail(`the salt ${repr(salt)} may hold only letters, digits, '.' and '/'`);
  if (rounds < 1000) fail("a password hash needs at least 1000 rounds");
  if (rounds > MAX_ROUNDS || password.length > MAX_PASSWORD_BYTES) {
    throw new TemplateLimitError(`a password hash takes at most ${MAX_ROUNDS} rounds and ${MAX_PASSWORD_BYTES} bytes`);
  }
  const setting = rounds === USUAL_ROUNDS ? salt : `rounds=${rounds}$${salt}`;
  return `$${scheme.id}$${setting}$${scheme.hash(password, Buffer.from(salt), rounds)}`;
}

/** `ident` concerns only bcrypt. */
const passwordHash: Builtin = {
  params: ["hashtype?", "salt?", "salt_size?", "rounds?", "ident?"],
  run: (value, type = "sha512", salt, saltSize, rounds) =>
    crypt(choose("password hash", type, SCHEMES), value, salt, saltSize, rounds),
};

export const PASSWORD_FILTERS: Builtins = { password_hash: passwordHash };

/** Cisco's type 5 secret is MD5-crypt with a short salt. */
export const type5Password: Builtin = { params: ["salt?"], run: (value, salt) => crypt(md5, value, salt, 4, null) };
