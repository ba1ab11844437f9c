import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

// Tests import the package by its public names, and get the source behind each.
export const alias = Object.entries<string | { node?: string; default: string }>(exports).map(([subpath, target]) => {
  const built = typeof target === "string" ? target : (target.node ?? target.default);
  return {
    find: new RegExp(`^jingu${subpath.slice(1)}$`),
    replacement: fileURLToPath(new URL(built.replace("dist", "src").replace(/\.js$/, ".ts"), import.meta.url)),
  };
});

export default defineConfig({
  resolve: { alias },
  // Loading the source takes longer than most files' tests, so the files of a worker share it.
  test: {
    isolate: false,
    include: ["test/**/*.test.ts"],
    exclude: ["test/e2e/**"],
    testTimeout: 60_000,
    maxWorkers: "100%",
  },
});
