import { DataError } from "../../core/errors/data-error.ts";
import { UsageError } from "../../core/errors/describe.ts";
import { inputName, MAX_FILE_BYTES, readBlocks, readText, STDIN } from "../files/input.ts";
import { FORMATS, type Format, formatOfFile } from "./formats.ts";
import { parseJson } from "./json.ts";
import { filledLines, parseJsonLine } from "./jsonl.ts";
import { MAX_YAML_BYTES } from "./limits.ts";
import { textPieces, withPlainNewlines } from "./pieces.ts";
import type { Row } from "./table.ts";
import { parseYaml } from "./yaml.ts";
import type { LocalTags } from "./yaml-values.ts";

/** How to read data files. */
export interface ReadOptions {
  readonly format?: Format | undefined;
  readonly delimiter?: string | undefined;
  readonly headerRow?: number | undefined;
  readonly encoding?: string | undefined;
  /** Those that YAML may hold. By default only Ansible's `!unsafe`, which then changes nothing. */
  readonly tags?: LocalTags | undefined;
  /** Runs the parser on a file's text, which it may decrypt first. */
  readonly parseFile?: (<T>(text: string, filename: string, parse: (text: string) => T) => T) | undefined;
  /** Hears of a guess, or of a reading that may surprise. */
  readonly note?: ((message: string) => void) | undefined;
}

const USUAL_TAGS: LocalTags = new Map([["!unsafe", (value) => value]]);

const ignore = (): void => {};

/** A file's extension gives its format, and `format` is for the files without one. If all have one, `format` wins. */
export function formatChooser(paths: readonly string[], { format }: ReadOptions): (path: string) => Format {
  const overrules = paths.every((path) => formatOfFile(path) !== undefined);
  return (path) => {
    const chosen = (overrules ? format : undefined) ?? formatOfFile(path) ?? format;
    if (chosen || path === STDIN) return chosen ?? "yaml";
    throw new UsageError(`cannot tell the format of ${path} from its name; give --format (${FORMATS.join(", ")})`);
  };
}

export function readDataText(path: string, format: Format, { encoding }: ReadOptions): string {
  return withPlainNewlines(readText(path, encoding, format === "yaml" ? MAX_YAML_BYTES : MAX_FILE_BYTES));
}

export async function* readRows(
  pieces: Iterable<string>,
  path: string,
  format: "csv" | "tsv",
  { delimiter, headerRow, note = ignore }: ReadOptions,
): AsyncGenerator<Row[]> {
  const { readTable } = await import("./table.ts");
  yield* readTable(pieces, {
    filename: inputName(path),
    usualDelimiter: format === "csv" ? "," : "\t",
    delimiter,
    headerRow,
    note,
  });
}

/** All that a data file holds. Each format's reader is loaded only when it is needed. */
export async function readDataFile(path: string, format: Format, options: ReadOptions): Promise<unknown> {
  if (format === "csv" || format === "tsv") {
    const rows: unknown[] = [];
    const pieces = textPieces(readBlocks(path, MAX_FILE_BYTES), path, options.encoding);
    for await (const some of readRows(pieces, path, format, options)) {
      for (const { value } of some) {
        if (value instanceof DataError) throw value;
        rows.push(value);
      }
    }
    return rows;
  }
  return parseDataFile(path, format, options, await parserOf(path, format, options));
}

export function parseDataFile<T>(path: string, format: Format, options: ReadOptions, parse: (text: string) => T): T {
  const text = readDataText(path, format, options);
  return options.parseFile ? options.parseFile(text, inputName(path), parse) : parse(text);
}

export function tagsOf({ tags }: ReadOptions): LocalTags {
  return tags ?? USUAL_TAGS;
}

async function parserOf(
  path: string,
  format: Exclude<Format, "csv" | "tsv">,
  options: ReadOptions,
): Promise<(text: string) => unknown> {
  const name = inputName(path);
  switch (format) {
    case "json":
      return (text) => parseJson(text, name);
    case "jsonl":
      return (text) => Array.from(filledLines([text]), (line) => parseJsonLine(line, name));
    case "yaml":
      return (text) => (path === STDIN && !options.format && asJson(text)) || parseYaml(text, name, tagsOf(options));
    case "toml": {
      const { parseToml } = await import("./toml.ts");
      return (text) => parseToml(text, name);
    }
    case "ini": {
      const { parseIni } = await import("./ini.ts");
      return (text) => parseIni(text, name, options.note ?? ignore);
    }
    case "env": {
      const { parseDotenv } = await import("./dotenv.ts");
      return (text) => parseDotenv(text, name);
    }
  }
}

/** YAML would read nearly all JSON alike, but `1e3` as text. */
export function asJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
