import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { onTestFinished } from "vitest";
import { scratch } from "../core/loaders/scratch.ts";
import { bundle } from "./without-eval/bundle.ts";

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
export async function serve(entry) {
  const cwd = scratch({ "config.capnp": CONFIG, "worker.js": await bundle(entry, ["workerd", "worker"]) });
  const stdio = ["ignore", "inherit", "inherit", "pipe"];
  const server = spawn(workerd, ["serve", "config.capnp", "--control-fd=3"], { cwd, stdio });
  onTestFinished(() => void server.kill("SIGKILL"));
  const failure = new Promise((_, reject) => server.on("exit", () => reject(new Error("workerd ended"))));
  const [listening] = await Promise.race([once(server.stdio[3], "data"), failure]);
  return `http://127.0.0.1:${JSON.parse(listening).port}/`;
}
