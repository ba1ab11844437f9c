import { fail } from "../../../core/errors/errors.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { Bytes } from "../../../python/bytes.ts";
import { decode } from "../../../python/encodings.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { bytesOfText } from "../algorithms/binary-text.ts";
import { dissectedText, stringArgument } from "../filters/arguments.ts";
import type { FolderKind } from "../play/search-path.ts";
import { currentCaller } from "../templating/evaluator.ts";

/** Gives a list of results. */
export type Lookup = (terms: unknown[], options: Keywords) => unknown[];

/** An option that is on or off, which may be written as a word. */
export function flag(options: Keywords, name: string, usual = false): boolean {
  const value = options.get(name) ?? usual;
  return typeof value === "string" ? /^(?:y|yes|on|t|true|1)$/i.test(value) : isTruthy(value);
}

/** A term such as `"port section=db"`: its plain words, and `options` with those that it sets. */
export function withInlineOptions(term: unknown, options: Keywords, known: readonly string[]): [string, Keywords] {
  const merged = new Map(options);
  const rest = dissectedText(term).replace(/(?:^|\s+)(\w+)=(?:"([^"]*)"|'([^']*)'|(\S*))/g, (_, name, ...values) => {
    if (!known.includes(name)) fail(`'${name}' is not an option of this look-up; use one of: ${known.join(", ")}`);
    merged.set(name, values[0] ?? values[1] ?? values[2]);
    return "";
  });
  return [rest.trim(), merged];
}

export function findFile(name: string, kind: FolderKind): string | undefined {
  const { evaluator, scope } = currentCaller();
  return evaluator.parts.searchPath.find(name, kind, scope.folder);
}

export function requireFile(name: unknown, kind: "files" | "templates"): string {
  return findFile(stringArgument(name), kind) ?? fail(`the file ${repr(name)} is not in the search path`);
}

function readFile(name: unknown): string {
  return currentCaller().evaluator.parts.read(requireFile(name, "files"));
}

/** The text of a file that may be binary. */
export function readData(name: unknown): string {
  return currentCaller().evaluator.parts.readData(requireFile(name, "files"));
}

/** The text of a file, in the look-up's own `encoding` if it has one. */
export function readEncoded(name: unknown, options: Keywords): string {
  const encoding = options.get("encoding") ?? null;
  return encoding === null ? readFile(name) : decode(new Bytes(bytesOfText(readData(name))), encoding);
}
