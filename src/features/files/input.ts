import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decodeText, encodingNamed } from "../../core/engine/loaders/decode.ts";
import { DataError } from "../../core/errors/data-error.ts";
import { systemCause, UsageError } from "../../core/errors/describe.ts";
import { noteInput } from "./protected-inputs.ts";

export const STDIN = "-";
export const MEBIBYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 256 * MEBIBYTE;
const BLOCK_BYTES = 64 * 1024;

/** What messages call the file. */
export function inputName(path: string): string {
  return path === STDIN ? "<stdin>" : path;
}

/** The bytes of a file, a pipe or standard input, a block at a time. One that is too long is refused early. */
export function* readBlocks(path: string, maxBytes = Infinity): Generator<Buffer> {
  const descriptor = openInput(path);
  try {
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw new UsageError(`cannot read ${inputName(path)}: it is a folder`);
    noteInput(descriptor);
    for (let total = 0; Math.max(total, stats.size) <= maxBytes; ) {
      const block = readBlock(descriptor);
      if (block.length === 0) return;
      total += block.length;
      yield block;
    }
    throw new DataError(`${inputName(path)}: the file is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
  } finally {
    if (path !== STDIN) closeSync(descriptor);
  }
}

function openInput(path: string): number {
  try {
    return path === STDIN ? 0 : openSync(path, "r");
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${systemCause(error)}`);
  }
}

function readBlock(descriptor: number): Buffer {
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  for (;;) {
    try {
      return block.subarray(0, readSync(descriptor, block));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error, and another process may have made it non-blocking.
      if (code === "EOF") return block.subarray(0, 0);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** `encoding` applies only to bytes that are not UTF-8, so one legacy file does not garble the others. */
export function encodingOfInput(bytes: Uint8Array, encoding: string | undefined): string {
  const named = encodingNamed(encoding);
  // The bytes of plain text in UTF-16 are valid UTF-8 too.
  return isUtf8(bytes) && !bytes.includes(0) ? "utf-8" : named;
}

export function decodeInput(bytes: Uint8Array, name: string, encoding?: string): string {
  return decodeText(bytes, { name, encoding: encodingOfInput(bytes, encoding), option: "--encoding" });
}

/** The whole text of a file, or of standard input for `-`. */
export function readText(path: string, encoding?: string, maxBytes = MAX_FILE_BYTES): string {
  return decodeInput(Buffer.concat([...readBlocks(path, maxBytes)]), inputName(path), encoding);
}
