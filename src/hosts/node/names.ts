import { join, sep } from "node:path";

/** The template name that a file has in a folder, or `undefined` if it lies outside. Both paths are absolute. */
export function nameUnder(folder: string, file: string): string | undefined {
  const start = join(folder, sep);
  return file.startsWith(start) ? file.slice(start.length).replaceAll(sep, "/") : undefined;
}
