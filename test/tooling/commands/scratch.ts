import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** As a shell splits a line in which only whole words are quoted. */
const words = (line) => (line.match(/'[^']*'(?!\S)|\S+/g) ?? []).map((word) => word.replace(/^'(.*)'$/s, "$1"));

/** A folder with these files, which lasts as long as the test. */
export function scratch(files, main = join(ROOT, "dist/cli/main.js")) {
  const cwd = mkdtempSync(join(tmpdir(), "jingu-tools-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (command, line, input = "") => spawnSync(command, line, { cwd, input, encoding: "utf8" });
  return {
    cwd,
    run: (line) => run(line.split(" ")[0], line.split(" ").slice(1)),
    jingu: (line, input) => run(process.execPath, [main, ...words(line)], input),
    /** Leaves the command running, at most until the test ends. */
    start(line) {
      const child = spawn(process.execPath, [main, ...words(line)], { cwd });
      onTestFinished(() => child.kill());
      return child;
    },
    read: (name) => readFileSync(join(cwd, name)),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    texts: (folder) => textsIn(join(cwd, folder)),
  };
}

/** The text of each file in a folder, by name. */
export function textsIn(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** The ways in which people save a text. */
export const SAVED_AS = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16 with CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
