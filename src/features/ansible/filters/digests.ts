import { fail } from "../../../core/errors/errors.ts";
import { call } from "../../../core/values/application.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { reserveText, spend } from "../../../core/values/render.ts";
import { POSITIONAL } from "../../../core/values/signature.ts";
import { replaceChars } from "../../../core/values/texts.ts";
import { getMethod } from "../../../python/attributes.ts";
import { Bytes, encode } from "../../../python/methods/bytes.ts";
import { repr, toText } from "../../../python/text.ts";
import { bytesOfText } from "../algorithms/binary-text.ts";
import { type Builtins, dissectedText, subjectText } from "./arguments.ts";

/** Node's names for the hashes that Python's `hashlib` calls otherwise. */
const ALGORITHMS = new Map([
  ["blake2b", "blake2b512"],
  ["blake2s", "blake2s256"],
]);

/** `node:crypto` is slow to load and few templates need it, so it is fetched on use. */
export function nodeCrypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}

export function digest(algorithm: string, ...parts: readonly Uint8Array[]): Buffer {
  const hash = nodeCrypto().createHash(algorithm);
  for (const part of parts) {
    spend(4 + (part.length >> 6));
    hash.update(part);
  }
  return hash.digest();
}

function isUtf16(encoding: unknown): boolean {
  return /^utf[-_]?16[-_]?le$/i.test(toText(encoding));
}

export function isUtf8(encoding: unknown): boolean {
  return /^utf[-_]?8$/i.test(toText(encoding));
}

export function bytesOf(value: unknown, encoding: unknown = "utf-8"): Uint8Array {
  if (value instanceof Bytes) return value.data;
  if (isUtf8(encoding)) return bytesOfText(subjectText(value));
  return isUtf16(encoding) ? Buffer.from(subjectText(value), "utf16le") : encode(subjectText(value), encoding).data;
}

function hexDigest(value: unknown, type: unknown): string {
  const name = toText(type).toLowerCase();
  const algorithm = ALGORITHMS.get(name) ?? name.replace("_", "-");
  if (!nodeCrypto().getHashes().includes(algorithm)) fail(`unknown hash type ${repr(type)}`);
  return digest(algorithm, bytesOf(value)).toString("hex");
}

const sha1: Builtin = { run: (value) => hexDigest(value, "sha1") };

/** Ansible's own namespace for name-based UUIDs. */
const UUID_NAMESPACE = "361e6d51-faec-444a-9079-341386da8e2e";

/** A version 5 UUID, as RFC 4122 makes it. */
const toUuid: Builtin = {
  params: ["namespace?"],
  run(value, namespace = UUID_NAMESPACE) {
    const digits = dissectedText(namespace).replace(/^urn:uuid:|[{}-]/g, "");
    if (!/^[\da-f]{32}$/i.test(digits)) fail(`the namespace ${repr(namespace)} is not a UUID`);
    const bytes = digest("sha1", Buffer.from(digits, "hex"), bytesOf(value));
    bytes[6] = (bytes.readUInt8(6) & 0x0f) | 0x50;
    bytes[8] = (bytes.readUInt8(8) & 0x3f) | 0x80;
    return bytes.toString("hex", 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  },
};

const b64encode: Builtin = {
  params: ["encoding?"],
  run(value, encoding) {
    const bytes = bytesOf(value, encoding);
    reserveText(Math.ceil(bytes.length / 3) * 4);
    return Buffer.from(bytes).toString("base64");
  },
};

/** As in Python, characters outside the alphabet are passed over, and the padding must be there. */
const b64decode: Builtin = {
  params: ["encoding?"],
  run(value, encoding = "utf-8") {
    const [, digits = "", padding = ""] =
      /^([^=]*)(=*)/.exec(replaceChars(subjectText(value), /[^a-zA-Z\d+/=]/g, () => "")) ?? [];
    const missing = -digits.length & 3;
    if (missing === 3 || padding.length < missing) fail("the text is not Base64: its length or padding is wrong");
    const bytes = Buffer.from(digits, "base64");
    if (isUtf16(encoding)) return bytes.toString("utf16le");
    return call(this, getMethod(new Bytes(bytes), "decode"), [encoding], POSITIONAL);
  },
};

export const DIGEST_FILTERS: Builtins = {
  b64decode,
  b64encode,
  checksum: sha1,
  hash: { params: ["hashtype?"], run: (value, type = "sha1") => hexDigest(value, type) },
  md5: { run: (value) => hexDigest(value, "md5") },
  sha1,
  to_uuid: toUuid,
};
