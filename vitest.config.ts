import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { COPIES, EXPORTS } from "./build/entries.mjs";

const sourceOf = (module: string): string =>
  fileURLToPath(new URL(module.replace("dist", "src").replace(/\.js$/, ".ts"), import.meta.url));

// Tests import the package by its public names, and get the source behind each.
export const alias = [
  ...EXPORTS.map(({ name, module }) => ({ find: new RegExp(`^${name}$`), replacement: sourceOf(module) })),
  { find: "#extensions", replacement: sourceOf("./dist/languages/jinja/extensions/by-name/node.js") },
  { find: "#escaping", replacement: sourceOf("./dist/features/escaping/node.js") },
  ...COPIES.map(({ name }) => ({ find: `#${name}`, replacement: name })),
  { find: /^#nunjucks\/(.*)/, replacement: sourceOf("./dist/languages/nunjucks/api/node/$1.js") },
];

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
