import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A new folder with these files. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-web-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));

/** A promise that the test settles. */
export function gate() {
  const ends = {};
  const promise = new Promise((open, fail) => Object.assign(ends, { open, fail }));
  return { promise, ...ends };
}

export async function joined(chunks) {
  let text = "";
  for await (const chunk of chunks) text += chunk;
  return text;
}
