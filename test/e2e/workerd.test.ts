import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../loaders/scratch.ts";
import { bundle, REPORT } from "./without-eval/bundle.ts";
import { PAGE } from "./without-eval/site.mjs";

const { default: workerd, compatibilityDate } = createRequire(import.meta.url)("workerd");

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker", esModule = embed "worker.js")],
    compatibilityDate = "${compatibilityDate}",
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** Starts a worker, and gives its address. */
async function serve(entry) {
  const cwd = scratch({ "config.capnp": CONFIG, "worker.js": await bundle(entry, ["workerd", "worker"]) });
  const stdio = ["ignore", "inherit", "inherit", "pipe"];
  const server = spawn(workerd, ["serve", "config.capnp", "--control-fd=3"], { cwd, stdio });
  onTestFinished(() => void server.kill("SIGKILL"));
  const failure = new Promise((_, reject) => server.on("exit", () => reject(new Error("workerd ended"))));
  const [listening] = await Promise.race([once(server.stdio[3], "data"), failure]);
  return `http://127.0.0.1:${JSON.parse(listening).port}/`;
}

test("every way of rendering works during a request", async () => {
  const address = await serve(`
    import { report } from "./app.mjs";
    export default { fetch: async () => Response.json(await report()) };`);
  expect(await (await fetch(address)).json()).toEqual(REPORT);
  expect(await (await fetch(address)).json()).toEqual(REPORT);
});

test("a template that was compiled at start-up streams to many requests at once", async () => {
  const address = await serve(`
    import { DictLoader, Environment } from "jingu";
    import { CONTEXT, SITE } from "./site.mjs";
    const page = new Environment({ loader: new DictLoader(SITE) }).getTemplate("page.html");
    for (let round = 0; round < 3; round++) page.render(CONTEXT);
    export default {
      fetch() {
        const title = new Promise((resolve) => setTimeout(resolve, 20, CONTEXT.title));
        return new Response(page.stream({ ...CONTEXT, title }).toReadableStream());
      },
    };`);
  const pages = await Promise.all(Array.from({ length: 8 }, async () => (await fetch(address)).text()));
  expect(pages).toEqual(Array(8).fill(PAGE));
});
