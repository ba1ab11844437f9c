import { fstatSync, statSync } from "node:fs";
import { UsageError } from "../../core/errors/describe.ts";

/** The files that this thread has read. Only a command keeps count: a server would gather them without end. */
let inputs: Set<string> | undefined;

/** From now on, no file that is read can be written over. Those read before are forgotten. */
export function protectInputs(): void {
  inputs = new Set();
}

/** Takes a path, or the descriptor of an open file. */
export function noteInput(file: string | number): void {
  const identity = inputs && identityOf(file);
  if (identity) inputs?.add(identity);
}

export function refuseInput(output: string): void {
  if (inputs?.has(identityOf(output) ?? "")) {
    throw new UsageError(`${output} is an input, and would be lost under the output`);
  }
}

/** What a worker has read since it last told the main thread, which then answers for those files. */
export function handOverInputs(): string[] {
  const identities = [...(inputs ?? [])];
  inputs?.clear();
  return identities;
}

export function adoptInputs(identities: readonly string[]): void {
  for (const identity of identities) inputs?.add(identity);
}

/** The same through every symbolic and hard link. A device or a pipe has none, as writing to it loses nothing. */
function identityOf(file: string | number): string | undefined {
  try {
    const stats = typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}
