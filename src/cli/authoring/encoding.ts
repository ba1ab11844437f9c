import { encodingNamed } from "../../engine/loaders/decode.ts";
import type { FileContent } from "./template-files.ts";

type Encoder = (text: string) => Buffer;

const UNICODE_ENCODERS: readonly Encoder[] = [
  (text) => Buffer.from(text, "utf8"),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

/** `text` as the original was saved: in its encoding, and after its byte-order mark. Nothing where that cannot be. */
export function encodeLike(original: FileContent, text: string, legacyEncoding?: string): Buffer | undefined {
  const attempt = (encode: Encoder): Buffer | undefined => {
    const markBytes = original.bytes.length - encode(original.text).length;
    const mark = "\ufeff".repeat(Math.max(0, markBytes) / encode("\ufeff").length);
    return encode(mark + original.text).equals(original.bytes) ? encode(mark + text) : undefined;
  };
  for (const encode of UNICODE_ENCODERS) {
    const encoded = attempt(encode);
    if (encoded) return encoded;
  }
  return attempt(learntEncoder(original.bytes, legacyEncoding));
}

/** Node only decodes legacy encodings. But formatting adds nothing except ASCII, so the file shows all that is needed. */
function learntEncoder(bytes: Buffer, encoding: string | undefined): Encoder {
  const decoder = new TextDecoder(encodingNamed(encoding));
  const spellings = new Map<string, Buffer>();
  for (let start = 0, end = 1; end <= bytes.length; end++) {
    const char = decoder.decode(bytes.subarray(end - 1, end), { stream: true });
    if (char === "") continue;
    spellings.set(char, bytes.subarray(start, end));
    start = end;
  }
  return (text) => Buffer.concat(Array.from(text, (char) => spellings.get(char) ?? Buffer.from(char)));
}
