import { dissected } from "../../../core/values/texts.ts";
import type { Pattern } from "./pattern.ts";
import { GROUP_NUMBER, Scanner } from "./scanner.ts";

/** Literal text, or the number of a group. */
export type Piece = string | number;

/** Reads a replacement in the syntax of Python's `re.sub`. */
export function parseReplacement(source: string, pattern: Pattern): Piece[] {
  const scanner = new Scanner("replacement", dissected(source));
  const pieces: Piece[] = [];
  while (!scanner.isDone) pieces.push(piece(scanner, pattern));
  return pieces;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: Jinja reads the '\3' of tutorials as U+0003
const LITERAL = /[^\\\x01-\x07]+/y;
const CONTROL = /[\x01-\x07]/y;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

function piece(scanner: Scanner, pattern: Pattern): Piece {
  const literal = scanner.take(LITERAL);
  if (literal) return literal[0];
  const control = scanner.take(CONTROL);
  if (control) return pattern.groupNumber(`${control[0].charCodeAt(0)}`);
  scanner.skip("\\");
  const code = scanner.octal();
  if (code !== undefined) return String.fromCodePoint(code);
  const label = scanner.take(GROUP_NUMBER)?.[0] ?? scanner.take(/g<([^>]*)>/y)?.[1];
  if (label !== undefined) return pattern.groupNumber(label);
  // Before anything but a letter or another backslash, a backslash stands for itself.
  return scanner.take(/(?=[^\\a-z])/iy) ? "\\" : String.fromCodePoint(scanner.escaped());
}
