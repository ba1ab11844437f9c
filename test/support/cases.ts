import { readFileSync } from "node:fs";

export * from "../../scripts/differential/cases.mjs";

export function readCases(file) {
  const lines = readFileSync(file, "utf8").split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line));
}
