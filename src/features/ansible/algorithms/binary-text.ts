import { isUtf8 } from "node:buffer";
import { Bytes } from "../../../python/bytes.ts";
import { decode, encode } from "../../../python/encodings.ts";

// Ansible holds binary data as text. Each byte that is not UTF-8 is half of a surrogate pair there, from U+DC80 up.

const ESCAPED_BYTES = /([\udc80-\udcff]+)/u;

export function textOfBytes(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : decode(new Bytes(bytes), "utf-8", "surrogateescape");
}

export function bytesOfText(text: string): Uint8Array {
  if (!holdsBytes(text)) return encode(text).data;
  const parts = text.split(ESCAPED_BYTES);
  return Buffer.concat(parts.map((part, index) => (index % 2 ? Buffer.from(part, "latin1") : encode(part).data)));
}

export function holdsBytes(text: string): boolean {
  return ESCAPED_BYTES.test(text);
}
