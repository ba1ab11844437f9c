import { dirname, resolve } from "node:path";

/** The name that `to` means inside the template `from`, where names are paths. */
export function resolveName(from: string, to: string): string {
  return resolve(dirname(from), to);
}
