import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { joinText } from "../../../core/values/texts.ts";
import { type Tuple, tuple } from "../../../core/values/tuple.ts";
import { split, strip } from "../../../python/strings/edit.ts";
import { type Builtins, stringArgument } from "./arguments.ts";

// Paths as text, by the rules of Python's `posixpath` and `ntpath`. Node's differ on trailing slashes and dots.

export function onPath(run: (path: string) => unknown): Builtin {
  return { run: (value) => run(stringArgument(value)) };
}

/** The folder, which keeps its separators only if it is a root, and the name in it. */
function splitName(path: string, separators: string): [folder: string, name: string] {
  const start = Math.max(...Array.from(separators, (separator) => path.lastIndexOf(separator))) + 1;
  const folder = path.slice(0, start);
  return [strip(folder, separators, "end") || folder, path.slice(start)];
}

/** Dots at the start of a name begin no extension. */
function splitExtension(path: string): Tuple {
  const name = strip(splitName(path, "/")[1], ".", "start");
  const stemLength = name.includes(".") ? path.lastIndexOf(".") : path.length;
  return tuple([path.slice(0, stemLength), path.slice(stemLength)]);
}

function segments(path: string): string[] {
  return split(path, "/", -1).filter((segment) => segment !== "" && segment !== ".");
}

function normalize(path: string): string {
  // POSIX leaves the meaning of exactly two leading slashes open, so they stay.
  const root = /^\/\/(?!\/)|^\//.exec(path)?.[0] ?? "";
  const kept: string[] = [];
  for (const segment of segments(path)) {
    if (segment !== ".." || (root === "" && (kept.at(-1) ?? "..") === "..")) kept.push(segment);
    else kept.pop();
  }
  return root + kept.join("/") || ".";
}

/** An absolute part starts the path anew. */
function join(value: unknown): string {
  const parts = isStr(value) ? [value.toString()] : itemsOf(value).map(stringArgument);
  const used = parts.slice(
    Math.max(
      0,
      parts.findLastIndex((part) => part.startsWith("/")),
    ),
  );
  const folders = used.slice(0, -1).filter((part) => part !== "");
  return joinText(folders, "", (part) => (part.endsWith("/") ? part : `${part}/`)) + (used.at(-1) ?? "");
}

function sharedStart(a: readonly string[], b: readonly string[]): readonly string[] {
  const parting = a.findIndex((segment, index) => segment !== b[index]);
  return parting < 0 ? a : a.slice(0, parting);
}

function commonPath(value: unknown): string {
  const paths = isStr(value) ? failType("a list of paths", value) : itemsOf(value).map(stringArgument);
  const absolute = paths.filter((path) => path.startsWith("/")).length;
  if (paths.length === 0) fail("an empty list has no common path");
  if (absolute > 0 && absolute < paths.length) fail("absolute and relative paths have no common path");
  return (absolute > 0 ? "/" : "") + paths.map<readonly string[]>(segments).reduce(sharedStart).join("/");
}

/** The way from one absolute path to another. */
export function relativePath(target: string, start: string): string {
  const [to, from] = [segments(normalize(target)), segments(normalize(start))];
  const shared = sharedStart(to, from).length;
  return [...from.slice(shared).fill(".."), ...to.slice(shared)].join("/") || ".";
}

/** A drive is a letter and a colon, or a server and its share. */
function splitDrive(path: string): [drive: string, rest: string] {
  const drive = /^(?:[\\/]{2}(?:\?[\\/]unc[\\/])?[^\\/]*(?:[\\/][^\\/]*)?|.:)/isu.exec(path)?.[0] ?? "";
  return [drive, path.slice(drive.length)];
}

function windowsFolder(path: string): string {
  const [drive, rest] = splitDrive(path);
  return drive + splitName(rest, "\\/")[0];
}

export const PATH_FILTERS: Builtins = {
  basename: onPath((path) => splitName(path, "/")[1]),
  commonpath: { run: commonPath },
  dirname: onPath((path) => splitName(path, "/")[0]),
  normpath: onPath(normalize),
  path_join: { run: join },
  splitext: onPath(splitExtension),
  win_basename: onPath((path) => splitName(splitDrive(path)[1], "\\/")[1]),
  win_dirname: onPath(windowsFolder),
  win_splitdrive: onPath((path) => tuple(splitDrive(path))),
};

const isAbsolute = onPath((path) => path.startsWith("/"));

export const PATH_TESTS: Builtins = { abs: isAbsolute, is_abs: isAbsolute };
