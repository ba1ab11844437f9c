let library: typeof import("yaml") | undefined;

/** The `yaml` package is slow to load, and `from_yaml` cannot await an import, so it is required at its first use. */
export function yamlLibrary(): typeof import("yaml") {
  library ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)("yaml") as typeof import("yaml");
  return library;
}
