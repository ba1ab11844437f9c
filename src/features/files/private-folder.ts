import type { Stats } from "node:fs";

const WRITABLE_BY_OTHERS = 0o022;

/** Whether a folder is fit to hold code. Windows has neither user ids nor these permission bits. */
export function isPrivateFolder(stats: Stats): boolean {
  const user = process.getuid?.();
  return (
    user === undefined || (stats.isDirectory() && [user, 0].includes(stats.uid) && !(stats.mode & WRITABLE_BY_OTHERS))
  );
}
