import { type Command, InvalidArgumentError } from "commander";
import type { ReadOptions } from "../../features/data/files.ts";
import { FORMATS, type Format, formatNamed } from "../../features/data/formats.ts";
import { collect } from "./settings/flags.ts";

/** The flags that say where data comes from and how to read it. */
export interface DataOptions extends ReadOptions {
  readonly define?: readonly string[] | undefined;
  readonly env?: boolean | undefined;
}

export function addDataOptions(command: Command): Command {
  return command
    .optionsGroup("Data:")
    .option("-D, --define <name=value>", "set one value: a.b=text, or a.b:=YAML (repeatable)", collect)
    .option("--env", "offer the environment variables, by name and as env.NAME")
    .option("-f, --format <name>", `the data's format: ${FORMATS.join(", ")}`, parseFormat)
    .option("--delimiter <character>", "what separates a table's cells; found by itself by default", parseDelimiter)
    .option("--header-row <line>", "the line that holds a table's column names", parseCount);
}

function parseFormat(name: string): Format {
  const format = formatNamed(name);
  if (!format) throw new InvalidArgumentError(`Choose from ${FORMATS.join(", ")}.`);
  return format;
}

function parseDelimiter(text: string): string {
  if (text === "tab" || text === String.raw`\t`) return "\t";
  if (!/^[^"\r\n]$/.test(text)) throw new InvalidArgumentError("Give one character, or 'tab'.");
  return text;
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}
