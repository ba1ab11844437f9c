import { lstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, resolve, sep } from "node:path";
import { SecurityError } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { active } from "../../../core/values/render.ts";
import { type Builtins, stringArgument } from "./arguments.ts";
import { onPath, relativePath } from "./paths.ts";

// The filters and tests that ask about the machine's files or the process's environment.

export function refuseInSandbox(): void {
  if (active.runtime.guard) throw new SecurityError("a sandboxed template cannot ask about files or the environment");
}

function onMachine(run: (path: string) => unknown): Builtin {
  return onPath((path) => {
    refuseInSandbox();
    return run(path);
  });
}

/** As in Python, a path that cannot be reached is one that is not there. */
function unlessMissing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function statsOf(path: string): Stats | undefined {
  return unlessMissing(() => statSync(path));
}

function linkStatsOf(path: string): Stats | undefined {
  return unlessMissing(() => lstatSync(path));
}

/** Follows the links in as much of the path as exists. */
export function realPath(path: string): string {
  const missing: string[] = [];
  for (let known = path; ; known = dirname(known)) {
    const real = unlessMissing(() => realpathSync.native(known));
    if (real !== undefined || known === dirname(known)) return resolve(real ?? known, missing.reverse().join("/"));
    missing.push(basename(known));
  }
}

/** An unknown variable stays as it is. */
function expandVariables(path: string): string {
  return path.replace(/\$(?:(\w+)|\{([^${}]*)\})/g, (whole, bare?: string, braced = "") => {
    const name: string = bare ?? braced;
    return Object.hasOwn(process.env, name) ? (process.env[name] as string) : whole;
  });
}

function absolute(value: unknown): string {
  const path = stringArgument(value);
  if (path.startsWith("/")) return path;
  refuseInSandbox();
  return `${process.cwd().replaceAll(sep, "/")}/${path}`;
}

export const MACHINE_FILTERS: Builtins = {
  expanduser: onMachine(
    (path) => path.replace(/^~(?=\/|$)/, () => homedir().replace(/\/$/, "")) || path.replace("~", "/"),
  ),
  expandvars: onMachine(expandVariables),
  realpath: onMachine(realPath),
  relpath: { params: ["start?"], run: (value, start = ".") => relativePath(absolute(value), absolute(start)) },
};

function isSame(a: Stats | undefined, b: Stats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** A mount point is on another device than its parent, or is its own parent. */
function isMount(path: string): boolean {
  const [own, parent] = [linkStatsOf(path), statsOf(`${path}/..`)];
  return own?.isDirectory() === true && parent !== undefined && (own.dev !== parent.dev || isSame(own, parent));
}

const directory = onMachine((path) => statsOf(path)?.isDirectory() ?? false);
const file = onMachine((path) => statsOf(path)?.isFile() ?? false);
const link = onMachine((path) => linkStatsOf(path)?.isSymbolicLink() ?? false);
const mount = onMachine(isMount);

const sameFile: Builtin = {
  params: ["f2"],
  run(a, b) {
    refuseInSandbox();
    return isSame(statsOf(stringArgument(a)), statsOf(stringArgument(b)));
  },
};

export const MACHINE_TESTS: Builtins = {
  directory,
  exists: onMachine((path) => statsOf(path) !== undefined),
  file,
  is_dir: directory,
  is_file: file,
  is_link: link,
  is_mount: mount,
  is_same_file: sameFile,
  link,
  link_exists: onMachine((path) => linkStatsOf(path) !== undefined),
  mount,
  same_file: sameFile,
};
