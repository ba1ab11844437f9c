import { createRequire, Module } from "node:module";

/**
 * Loads a module from the disk, as `from` would. It is hidden from bundlers, and goes past the `require` of a test
 * runner: Jest's cannot load an ES module.
 */
export function requireFrom<Exports>(from: string | URL, name: string): Exports {
  const require = createRequire(from);
  const file = require.resolve(name);
  const module = new Module(file);
  // Bun's modules lack the method.
  return module.require ? module.require(file) : require(file);
}
