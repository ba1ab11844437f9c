import { readFileSync } from "node:fs";
import { Environment } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";

/**
 * A folder of fixtures holds one module for each case, as the first release with that format wrote it. The answers in
 * jinja.jsonl are Python's (scripts/oracle.py); those in own.jsonl, for what Python lacks, follow from the manual.
 */

export const MAIN = "main";

export function frozenCases(format) {
  const folder = new URL(`fixtures/format-${format}/`, import.meta.url);
  return ["jinja.jsonl", "own.jsonl"]
    .flatMap((file) => readFileSync(new URL(file, folder), "utf8").trimEnd().split("\n"))
    .map((line) => JSON.parse(line))
    .map((fields) => ({ ...fields, module: new URL(`${fields.id}.mjs`, folder) }));
}

export function environmentOf({ options: { sandbox, finalize, ...options } = {} }, loader) {
  const Kind = sandbox ? SandboxedEnvironment : Environment;
  return new Kind({ ...options, loader, finalize: finalize && ((value) => value ?? "-") });
}
