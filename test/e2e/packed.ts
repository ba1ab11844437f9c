import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "../tooling/commands/scratch.ts";

/** Projects that install the packed tarballs. */

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|config_(local_)?prefix)|NODE_(PATH|ENV))/.test(name)),
);

export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export function installProject(folder, manifest, files) {
  const all = { ...files, "package.json": JSON.stringify({ private: true, ...manifest }) };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "--ignore-scripts");
}

/** From a copy under `home` without scripts, since packing would build again under the other tests. */
export function pack(home, folder) {
  const copy = mkdtempSync(join(home, "package-"));
  for (const part of folder === ROOT ? ["dist", "types"] : ["."])
    cpSync(join(folder, part), join(copy, part), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  return `file:${join(copy, run(copy, "npm", "pack", "--silent").trim())}`;
}
