import { defineConfig } from "vite";
import { singlePage } from "./build/single-page.ts";
import { workerSource } from "./build/worker-source.ts";

export default defineConfig({
  plugins: [workerSource(), singlePage()],
  build: {
    rolldownOptions: { checks: { bundlerTimings: false } },
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2500,
  },
});
