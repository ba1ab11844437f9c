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

const MARKS = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

/** Such text may be valid UTF-8 too, in which no tag would be found. */
const WIDE_TEXT = /^.{0,3}\0|\{\0[{%#]\0/s;

/** The encoding that a byte-order mark stands for. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, offset) => bytes[offset] === byte))?.[0];
}

/** A file's text without its byte-order mark. */
export function decodeText(
  bytes: Uint8Array,
  { name, encoding: named, option = "the 'encoding' option" }: DecodeOptions,
): string {
  const encoding = markedEncoding(bytes) ?? encodingNamed(named);
  const advice = `save it as UTF-8, or name its encoding (such as windows-1252) with ${option}`;
  const decoder = new TextDecoder(encoding, { fatal: true });
  let text: string;
  try {
    // Streaming avoids the shortcut by which some releases of Node read windows-1252 as Latin-1.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const [before = ""] = new TextDecoder(encoding).decode(bytes).split("\ufffd", 1);
    refuse(name, splitLines(before).length, `the file is not valid ${encoding.toUpperCase()}; ${advice}`);
  }
  if (!WIDE_TEXT.test(text)) return text;
  refuse(name, 1, `the file has the NULs of UTF-32 or of unmarked UTF-16; ${advice}`);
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

function refuse(filename: string, lineno: number, reason: string): never {
  const error = new TemplateError(`${filename}:${lineno}: ${reason}`);
  attach(error, { filename, lineno });
  throw error;
}
