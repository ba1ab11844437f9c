import { defineConfig } from "vitest/config";
import { alias } from "./vitest.config.ts";

export default defineConfig({
  resolve: { alias },
  test: { include: ["test/e2e/**/*.test.ts"], fileParallelism: false, testTimeout: 180_000, hookTimeout: 120_000 },
});
