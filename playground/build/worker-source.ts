import { fileURLToPath } from "node:url";
import { build, type Plugin, type Rolldown } from "vite";

const ID = "virtual:worker-source";

const inWorker = (name: string): string => fileURLToPath(new URL(`../src/worker/${name}`, import.meta.url));

/** The playground is built from the source, where the package's own imports would lead into dist/. */
const SOURCES = {
  "#extensions": inWorker("../../../src/languages/jinja/extensions/by-name/web.ts"),
  "#escaping": inWorker("../../../src/features/escaping/web.ts"),
  "#yaml": "yaml",
};

/** Gives the page the worker's whole code as a string, so that a worker starts without a request. */
export function workerSource(): Plugin {
  return {
    name: "worker-source",
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    async load(id) {
      if (id !== `\0${ID}`) return undefined;
      const { output } = (await build({
        configFile: false,
        logLevel: "warn",
        resolve: { alias: SOURCES },
        build: {
          write: false,
          chunkSizeWarningLimit: Infinity,
          // The engine names classes in its messages.
          rolldownOptions: { input: inWorker("main.ts"), output: { format: "iife", keepNames: true } },
        },
      })) as Rolldown.RolldownOutput;
      for (const module of output[0].moduleIds) this.addWatchFile(module);
      return `export default ${JSON.stringify(output[0].code)};`;
    },
  };
}
