import {
  closeSync,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { systemCause, UsageError } from "../../core/errors/describe.ts";
import { refuseInput } from "./protected-inputs.ts";

/** Tells this thread's temporary files from those of all others. */
const TEMPORARY_NAME = `.jingu-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
const IF_PRESENT = { throwIfNoEntry: false } as const;

export type WriteOutcome = "written" | "unchanged" | "differs";

interface Manner {
  readonly followsLinks: boolean;
  readonly replaces: boolean;
}

/**
 * Replaces a file atomically, so that no reader and no failure meets half of it. The file keeps its mode and owner,
 * a link to it stays a link, and missing folders are made. Gives `false`, and leaves it alone, if it holds `text`.
 */
export function writeAtomically(path: string, text: string | Uint8Array, followsLinks = true): boolean {
  return attempt(path, text, { followsLinks, replaces: true }) === "written";
}

/** Like `writeAtomically`, but follows no link, and leaves a file that holds another text as it is. */
export function createAtomically(path: string, text: string): WriteOutcome {
  return attempt(path, text, { followsLinks: false, replaces: false });
}

function attempt(path: string, text: string | Uint8Array, manner: Manner): WriteOutcome {
  try {
    return write(path, text, manner);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new Error(`cannot write ${path}: ${systemCause(error)}`, { cause: error });
  }
}

function write(path: string, text: string | Uint8Array, manner: Manner): WriteOutcome {
  const old = lstatSync(path, IF_PRESENT);
  if (old?.isSymbolicLink() && !manner.followsLinks)
    throw new Error("it is a symbolic link, which could lead anywhere");
  if (old) refuseInput(path);
  if (old && !old.isFile()) {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    const isSpecial = statSync(path, IF_PRESENT)?.isFile() === false;
    if (!isSpecial) return write(resolve(realpathSync(dirname(path)), readlinkSync(path)), text, manner);
    writeFileSync(path, text);
    return "written";
  }
  if (old?.size === Buffer.byteLength(text) && readFileSync(path).equals(Buffer.from(text))) return "unchanged";
  if (old && !manner.replaces) return "differs";
  const temporary = dirname(path) + sep + TEMPORARY_NAME;
  const descriptor = create(temporary, old ? 0o600 : 0o666);
  try {
    fill(descriptor, text, old);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  return "written";
}

function create(path: string, mode: number): number {
  try {
    return openSync(path, "wx", mode);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    mkdirSync(dirname(path), { recursive: true });
    return openSync(path, "wx", mode);
  }
}

function fill(descriptor: number, text: string | Uint8Array, old: Stats | undefined): void {
  try {
    writeFileSync(descriptor, text);
    if (!old) return;
    try {
      fchownSync(descriptor, old.uid, old.gid);
    } catch {
      // Only root may give a file away.
    }
    fchmodSync(descriptor, old.mode & 0o7777);
  } finally {
    closeSync(descriptor);
  }
}
