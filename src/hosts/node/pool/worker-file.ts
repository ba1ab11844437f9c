import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** A thread starts from a file. If an application has bundled this code, that of the installed package serves. */
export function workerFile(): URL {
  // A CommonJS bundle has an empty `import.meta`.
  const here = import.meta.url ?? __filename;
  try {
    const manifest = createRequire(here).resolve("jingu/package.json");
    return pathToFileURL(createRequire(manifest).resolve("#pool-worker"));
  } catch (cause) {
    const remedy = `install jingu where ${here} can import it`;
    throw new Error(`the threads of a Pool start from files that a bundle cannot hold: ${remedy}`, { cause });
  }
}
