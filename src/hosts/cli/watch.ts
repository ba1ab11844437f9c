import { setTimeout as sleep } from "node:timers/promises";
import { statsOf } from "../../features/files/paths.ts";
import { protectInputs } from "../../features/files/protected-inputs.ts";
import { reportError } from "./report.ts";

const POLL_MS = 150;

/**
 * Runs `work` again whenever a file changes that it has named to `note`, until the process is stopped. Polling also
 * sees what change events miss: files that editors replace, that do not exist yet, or that lie on a network share.
 */
export async function watch(work: (note: (path: string) => void) => Promise<void>): Promise<never> {
  const states = new Map<string, string>();
  for (;;) {
    // Files of earlier runs stay, since a run that fails early names only some.
    for (const path of states.keys()) states.set(path, stateOf(path));
    // The number of a file that an editor has replaced may be given to the output.
    protectInputs();
    await work((path) => states.set(path, states.get(path) ?? stateOf(path))).catch(reportError);
    do await sleep(POLL_MS);
    while ([...states].every(([path, state]) => stateOf(path) === state));
  }
}

export function stateOf(path: string): string {
  const stats = statsOf(path);
  return stats ? `${stats.ino}-${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}` : "absent";
}
