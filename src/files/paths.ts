import { type Stats, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function toPath(place: string | URL): string {
  return place instanceof URL || place.startsWith("file:") ? fileURLToPath(place) : place;
}

/** Nothing for a path that cannot be a file's either: too long, through a file, or with a NUL. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
