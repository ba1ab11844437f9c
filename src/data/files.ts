import { DataError } from "../errors/data-error.ts";
import { UsageError } from "../errors/describe.ts";
import { inputName, MAX_FILE_BYTES, readBlocks, readText, STDIN } from "../files/input.ts";
import { FORMATS, type Format, formatOfFile } from "./formats.ts";
import { parseJson } from "./json.ts";
import { filledLines, parseJsonLine } from "./jsonl.ts";
import { MAX_YAML_BYTES } from "./limits.ts";
import { textPieces, withPlainNewlines } from "./pieces.ts";
import type { Row } from "./table.ts";

/** How to read data files. */
export interface ReadOptions {
  readonly format?: Format | undefined;
  readonly delimiter?: string | undefined;
  readonly headerRow?: number | undefined;
  readonly encoding?: string | undefined;
  /** Hears of a guess, or of a reading that may surprise. */
  readonly note?: ((message: string) => void) | undefined;
}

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
  const name = inputName(path);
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
  const text = readDataText(path, format, options);
  switch (format) {
    case "json":
      return parseJson(text, name);
    case "jsonl":
      return Array.from(filledLines([text]), (line) => parseJsonLine(line, name));
    case "yaml":
      return (path === STDIN && !options.format && asJson(text)) || (await import("./yaml.ts")).parseYaml(text, name);
    case "toml":
      return (await import("./toml.ts")).parseToml(text, name);
    case "ini":
      return (await import("./ini.ts")).parseIni(text, name, options.note ?? ignore);
    case "env":
      return (await import("./dotenv.ts")).parseDotenv(text, name);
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
