/**
 * Copies a folder of conformance cases, with each case set to `backend: "compiler"`. A case is rendered too few times
 * to leave the interpreter otherwise.
 *
 *   node scripts/compiled-cases.mjs FOLDER COPY
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [folder, copy] = process.argv.slice(2);

/** A case stays text, since parsing it would reorder keys and respell numbers. Of two equal keys the last counts. */
function compiled(line) {
  const options = { ...JSON.parse(line).options, backend: "compiler" };
  return `${line.trimEnd().slice(0, -1)},"options":${JSON.stringify(options)}}\n`;
}

mkdirSync(copy, { recursive: true });
for (const name of readdirSync(folder).filter((file) => file.endsWith(".jsonl"))) {
  const lines = readFileSync(join(folder, name), "utf8").split("\n").filter(Boolean);
  writeFileSync(join(copy, name), lines.map(compiled).join(""));
}
