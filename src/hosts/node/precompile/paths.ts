/** Where in a folder the module of each template lies. No name leads out of the folder, and no two share a file. */

/** Node takes it for an ES module whatever the nearest package.json says. */
const ENDING = ".mjs";

/** What means something in a path or an address on some system, and a dot that would hide a file or be dropped. */
const UNSAFE = /[^\p{L}\p{M}\p{N}_.@+-]|^\.|\.$|\.(?=mjs$)|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./giu;

const EMPTY = "~";

/** Holds what the modules share. No template has this path. */
export const SHARED_MODULE = "~shared.mjs";

/** `mail/a b.txt` is `mail/a~20~b.txt.mjs`. */
export function modulePath(name: string): string {
  const encode = (char: string): string => `~${char.codePointAt(0)?.toString(16)}~`;
  const segments = name.split("/").map((segment) => segment.replace(UNSAFE, encode) || EMPTY);
  return segments.join("/") + ENDING;
}

/** The template that `modulePath` puts at this path, if there is one. */
export function templateName(path: string): string | undefined {
  const decode = (_: string, hex: string): string => String.fromCodePoint(Number.parseInt(hex, 16));
  const segments = path.slice(0, -ENDING.length).split("/");
  const name = segments
    .map((part) => (part === EMPTY ? "" : part.replace(/~((?:10|[\da-f])?[\da-f]{1,4})~/g, decode)))
    .join("/");
  return modulePath(name) === path ? name : undefined;
}

/** Whether a target is one module for all templates, rather than a folder. */
export function isSingleModule(target: string): boolean {
  return /\.m?js$/.test(target);
}
