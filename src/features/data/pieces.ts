import { decodeText } from "../../core/engine/loaders/decode.ts";
import { DataError } from "../../core/errors/data-error.ts";
import type { TemplateError } from "../../core/errors/errors.ts";
import { decodeInput, inputName, MEBIBYTE } from "../files/input.ts";
import { MAX_RECORD_BYTES } from "./limits.ts";

/** A pipe may deliver a line at a time, but a table's layout is told from its first piece. */
const MIN_PIECE_BYTES = 32 * 1024;
const [LF, CR] = [0x0a, 0x0d];

type ByteOrder = "utf-16le" | "utf-16be" | undefined;

export function withPlainNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** A file's text in pieces that each end with a line, so that a file of any length takes little memory. */
export function* textPieces(blocks: Iterable<Buffer>, path: string, encoding?: string): Generator<string> {
  const name = inputName(path);
  let lineno = 1;
  let order: ByteOrder;
  const decode = (bytes: Buffer): string => {
    try {
      const text = order ? decodeText(bytes, { name, encoding: order }) : decodeInput(bytes, name, encoding);
      return withPlainNewlines(text);
    } catch (error) {
      const { message, lineno: within = 1 } = error as TemplateError;
      throw new DataError(`${name}:${lineno + within - 1}${message.slice(`${name}:${within}`.length)}`);
    }
  };

  let held: Buffer[] = [];
  let size = 0;
  let wanted = MIN_PIECE_BYTES;
  for (const block of blocks) {
    held.push(block);
    size += block.length;
    if (size < wanted) continue;
    const bytes = Buffer.concat(held);
    if (lineno === 1) order = byteOrder(bytes);
    const end = afterLastLine(bytes, order);
    held = [bytes.subarray(end)];
    size -= end;
    if (size > MAX_RECORD_BYTES) {
      throw new DataError(`${name}:${lineno}: the line is longer than the limit of ${MAX_RECORD_BYTES / MEBIBYTE} MiB`);
    }
    // Doubling keeps the search of a very long line linear.
    wanted = Math.min(Math.max(MIN_PIECE_BYTES, 2 * size), MAX_RECORD_BYTES + 1);
    if (end === 0) continue;
    const text = decode(bytes.subarray(0, end));
    lineno += countNewlines(text);
    yield text;
  }
  if (size > 0) yield decode(Buffer.concat(held));
}

/** By the byte-order mark, or else by the zero byte in a first character from ASCII. */
function byteOrder(start: Buffer): ByteOrder {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  if (start[0] === 0) return "utf-16be";
  return start[1] === 0 ? "utf-16le" : undefined;
}

/** A carriage return at the very end may be half of a line break, and does not count. */
function afterLastLine(bytes: Buffer, order: ByteOrder): number {
  const width = order ? 2 : 1;
  const last = bytes.length - (bytes.length % width) - width;
  for (let at = last; at >= 0; at -= width) {
    const unit = order === "utf-16le" ? bytes.readUInt16LE(at) : order ? bytes.readUInt16BE(at) : bytes[at];
    if (unit === LF || (unit === CR && at < last)) return at + width;
  }
  return 0;
}
