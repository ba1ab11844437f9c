import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve, sep } from "node:path";
import { decodeText } from "../../core/engine/loaders/decode.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";
import { FileSystemLoader, type FileSystemLoaderOptions } from "./file-system-loader.ts";

/** The options of `PackageLoader`. */
export interface PackageLoaderOptions extends FileSystemLoaderOptions {
  /** The folder inside the package. `templates` by default. */
  readonly packagePath?: string | undefined;
  /**
   * The file or folder to look for the package from, such as `import.meta.url`. By default the working directory,
   * then the main script.
   */
  readonly from?: string | URL | undefined;
}

/** Loads templates from a folder of an npm package: an installed one, or the application's own. */
export class PackageLoader extends FileSystemLoader {
  /** The name of the npm package. */
  readonly packageName: string;

  /** A string in place of the options is the `packagePath`. */
  constructor(packageName: string, options: string | PackageLoaderOptions = {}) {
    const {
      packagePath = "templates",
      from,
      ...rest
    } = typeof options === "string" ? { packagePath: options } : options;
    checkOptionNames(rest, { owner: "PackageLoader", known: ["packagePath", "from", "encoding", "followLinks"] });
    const starts = from === undefined ? [process.cwd(), ...process.argv.slice(1, 2)] : [toPath(from)];
    const root = starts.map((start) => findPackage(packageName, resolve(start))).find(Boolean);
    if (!root) throw new TypeError(`the package '${packageName}' is not installed where ${starts[0]} can import it`);
    const folder = join(root, packagePath);
    if (!statsOf(folder)?.isDirectory()) {
      throw new TypeError(`the package '${packageName}' has no folder '${packagePath}' (tried ${folder})`);
    }
    super(folder, rest);
    this.packageName = packageName;
  }
}

/** `require.resolve` will not do: a package of templates may have no module, and `exports` may hide its manifest. */
function findPackage(name: string, start: string): string | undefined {
  const homes = createRequire(join(start, sep)).resolve.paths(name) ?? [];
  const installed = homes.map((home) => join(home, name)).find((root) => statsOf(join(root, "package.json")));
  return enclosingPackage(name, start) ?? installed;
}

function enclosingPackage(name: string, folder: string): string | undefined {
  const manifest = join(folder, "package.json");
  if (statsOf(manifest) && JSON.parse(decodeText(readFileSync(manifest), { name: manifest })).name === name) {
    return folder;
  }
  return folder === dirname(folder) ? undefined : enclosingPackage(name, dirname(folder));
}
