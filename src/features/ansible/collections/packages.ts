/** Few templates need these packages, and a filter cannot await an import, so each is required at its first use. */
export function requirePackage<Exports>(name: string): Exports {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url)(name) as Exports;
}
