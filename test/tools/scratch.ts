import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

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
    jingu: (line, input) => run(process.execPath, [main, ...line.split(" ")], input),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

/** The ways in which people save a text. */
export const SAVED_AS = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16 with CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16 without a BOM": (text) => Buffer.from(text, "utf16le").swap16(),
};
