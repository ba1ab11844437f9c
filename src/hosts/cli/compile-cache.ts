/**
 * V8 takes longer to compile the command than to run it, so what it has compiled is kept for the next run. The
 * launchers that the build writes start each program through this module.
 */
import { lstatSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { isPrivateFolder } from "../../features/files/private-folder.ts";

/** Loads a bundle. `build` is a hash of all the bundles, since V8 checks no more of a source than its length. */
export function launch(file: string, build: string): unknown {
  const require = createRequire(file);
  const { enableCompileCache } = Module as { enableCompileCache?(): unknown };
  enableCompileCache?.();
  // Node 20 has no such cache.
  const isWanted = !enableCompileCache && !process.env.NODE_DISABLE_COMPILE_CACHE && !process.sourceMapsEnabled;
  const folder = isWanted && attempt(() => cacheFolder(build));
  return folder ? loadCached(file, folder, require) : require(file);
}

function cacheFolder(build: string): string | undefined {
  const root = join(process.env.NODE_COMPILE_CACHE || tmpdir(), `jingu-compiled-${process.getuid?.() ?? "user"}`);
  mkdirSync(root, { recursive: true, mode: 0o700 });
  return isPrivateFolder(lstatSync(root)) ? join(root, `${process.version}-${process.arch}-${build}`) : undefined;
}

/** Each chunk goes into Node's own table of modules, so a plugin that imports the library gets the same classes. */
function loadCached(file: string, folder: string, require: NodeJS.Require): unknown {
  const known = require.cache[file];
  if (known) return known.exports;
  const entry = join(folder, `${basename(dirname(file))}-${basename(file)}`);
  const cachedData = attempt(() => readFileSync(entry));
  const code = `(function(exports,require,module,__filename,__dirname){${readFileSync(file, "utf8")}\n})`;
  const script = new Script(code, { filename: file, cachedData });
  // By the end, the functions that have run are compiled too.
  if (!cachedData || script.cachedDataRejected) onExit(() => save(entry, script));

  // Code from a cache cannot `import()` for itself.
  const module = Object.assign(new Module(file), { filename: file, import: (id: string) => import(id) });
  const requireChunk = (id: string): unknown =>
    id.startsWith(".") ? loadCached(join(dirname(file), id), folder, require) : require(id);
  script.runInThisContext()(module.exports, Object.assign(requireChunk, require), module, file, dirname(file));
  require.cache[file] = Object.assign(module, { loaded: true });
  return module.exports;
}

const lastTasks: (() => void)[] = [];

/** Node warns of more than ten listeners. */
function onExit(task: () => void): void {
  if (lastTasks.push(task) === 1) process.once("exit", () => lastTasks.forEach(attempt));
}

/** Other processes see the whole entry or none. */
function save(entry: string, script: Script): void {
  const draft = `${entry}.${process.pid}-${Math.random()}`;
  mkdirSync(dirname(entry), { recursive: true });
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, entry);
}

/** The command runs as well without its cache. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
