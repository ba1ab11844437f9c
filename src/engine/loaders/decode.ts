import { attach, TemplateError } from "../../errors/errors.ts";
import { splitLines } from "../../errors/source.ts";

export interface DecodeOptions {
  /** What errors call the file. */
  readonly name: string;
  /** Applies unless the bytes mark their own. UTF-8 by default. */
  readonly encoding?: string | undefined;
  /** What errors call the way to set `encoding`. */
  readonly option?: string | undefined;
}

/** Bytes below the tab never stand in text, but are the upper half of Latin, Greek, Cyrillic or Arabic in UTF-16. */
const TAB = 9;
const SAMPLE_BYTES = 4096;

/** A file's text without its byte-order mark. UTF-16 is recognised with or without one. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions): string {
  const { name, option = "the 'encoding' option" } = options;
  const head = String.fromCharCode(...bytes.subarray(0, 4));
  if (head === "\xff\xfe\0\0" || head === "\0\0\xfe\xff") refuse(name, 1, "the file is UTF-32; save it as UTF-8");
  const given = encodingNamed(options.encoding);
  const encoding = markedEncoding(head) ?? unmarkedUtf16(bytes, 0.5) ?? given;
  // Chinese or Japanese in UTF-16 has few telltale bytes, but is no UTF-8 either.
  const text = tryDecode(bytes, encoding) ?? tryDecode(bytes, unmarkedUtf16(bytes, 0.02) ?? encoding);
  if (text !== undefined) return text.replace(/^\ufeff+/, "");
  const advice = `save it as UTF-8, or name its encoding (such as windows-1252) with ${option}`;
  return refuse(name, firstBadLine(bytes, encoding), `the file is not valid ${encoding.toUpperCase()}; ${advice}`);
}

/** The Encoding Standard's name for a label, which may be spelled as in Python or Node. */
export function encodingNamed(label = "utf-8"): string {
  const spelling = label.toLowerCase().replace(/_/g, "-").replace(/-sig$/, "").replace("latin-", "latin");
  try {
    return new TextDecoder(spelling.replace(/^utf-?16-?/, "utf-16").replace("cp932", "sjis")).encoding;
  } catch {
    throw new TypeError(`unknown encoding '${label}'`);
  }
}

function markedEncoding(head: string): string | undefined {
  if (head.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  return head.startsWith("\xfe\xff") ? "utf-16be" : undefined;
}

/** The byte order, where more than this share of the byte pairs look like UTF-16. */
function unmarkedUtf16(bytes: Uint8Array, share: number): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const lean = sample.reduce((sum, byte, offset) => (byte >= TAB ? sum : sum + (offset % 2 ? 1 : -1)), 0);
  if (Math.abs(lean) <= Math.max(1, (share * sample.length) / 2)) return undefined;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

function tryDecode(bytes: Uint8Array, encoding: string, isWhole = true): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Streaming also avoids the shortcut by which some releases of Node read windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + (isWhole ? decoder.decode() : "");
  } catch {
    return undefined;
  }
}

/** A decoder does not tell where it failed, so this bisects for the longest start that it accepts. */
function firstBadLine(bytes: Uint8Array, encoding: string): number {
  let readable = "";
  for (let good = 0, bad = bytes.length + 1; bad - good > 1; ) {
    const middle = (good + bad) >>> 1;
    const text = tryDecode(bytes.subarray(0, middle), encoding, false);
    if (text === undefined) bad = middle;
    else [good, readable] = [middle, text];
  }
  return splitLines(readable).length;
}

function refuse(filename: string, lineno: number, reason: string): never {
  const error = new TemplateError(`${filename}:${lineno}: ${reason}`);
  attach(error, { filename, lineno });
  throw error;
}
