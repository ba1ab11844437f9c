type YamlLibrary = Pick<
  typeof import("yaml"),
  "Composer" | "CST" | "isAlias" | "isMap" | "isScalar" | "Lexer" | "Parser"
>;

let library: YamlLibrary | undefined;

/** The `yaml` package is slow to load, and `from_yaml` cannot await an import, so it is required at its first use. */
export function yamlLibrary(): YamlLibrary {
  library ??= load();
  return library;
}

function load(): YamlLibrary {
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  try {
    // The build's copy is one file, where the package is more than seventy.
    return require("#yaml");
  } catch {
    // An application has bundled this code, and so moved it out of our package.
    return require("yaml");
  }
}
