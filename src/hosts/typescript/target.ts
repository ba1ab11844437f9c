import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { Target } from "../../tooling/typescript/writer.ts";

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** How a file in `folder` imports `path`. */
export function specifier(folder: string, path: string): string {
  const name = withSlashes(relative(folder, path));
  return /^\.\.\/|^\w:/.test(name) ? name : `./${name}`;
}

/** `ending` is what the module of a template has after the template's own name. */
export function targetOf(compilerOptions: Target["compilerOptions"], ending = ""): Target {
  const manifest = createRequire(import.meta.url).resolve("jingu/package.json");
  return {
    library: withSlashes(join(dirname(manifest), "dist")),
    moduleOf: (file, from) => specifier(dirname(resolve(from.path)), resolve(file.path)) + ending,

    compilerOptions,
  };
}
