/**
 * Builds dist/. TypeScript writes a module and its types for each source file, which is what bundlers prune best.
 * Node would spend longer opening those files than running them, so it gets bundles of them. The two kinds each have
 * their own copy of every class, and must not be mixed: reach the package by its exports.
 */
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writeNodeBundles } from "./bundles.mjs";
import { writeCopies, writeLicenses } from "./copies.mjs";
import { moveDescriptions } from "./descriptions.mjs";

function compile() {
  rmSync("dist", { recursive: true, force: true });
  const tsc = new URL("bin/tsc", import.meta.resolve("typescript/package.json"));
  if (spawnSync(process.execPath, [fileURLToPath(tsc)], { stdio: "inherit" }).status !== 0) process.exit(1);
  return readdirSync("dist", { recursive: true }).filter((path) => path.endsWith(".js"));
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const modules = compile();
const copied = await writeCopies();
writeLicenses([...copied, ...(await writeNodeBundles())]);
moveDescriptions(modules.map((path) => resolve("dist", path)));
