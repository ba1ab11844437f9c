import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { DataError } from "../../core/errors/data-error.ts";
import { describeError } from "../../core/errors/describe.ts";
import { dictEntries } from "../../core/values/dict.ts";
import { isMapping, typeName } from "../../core/values/kinds.ts";
import { isTruthy } from "../../python/truth.ts";
import type { ReadOptions } from "../data/files.ts";
import { asJson, parseDataFile, readDataFile, readRows, tagsOf } from "../data/files.ts";
import { type Format, formatOfFile } from "../data/formats.ts";
import { filledLines, parseJsonLine } from "../data/jsonl.ts";
import { countNewlines, textPieces } from "../data/pieces.ts";
import { inputName, readBlocks, STDIN } from "../files/input.ts";
import { statsOf } from "../files/paths.ts";
import { pack, unpack } from "../workers/packed-values.ts";

/** Plain data, so that it can go to a worker. A host has only its name; any other record has one of the last three. */
export interface BatchRecord {
  /** Its line, or else its place among the records. */
  readonly number: number;
  /** Its key in a mapping, its file's name without the extension, or its host. */
  readonly name?: string | undefined;
  readonly value?: unknown;
  /** A line of JSON, which is quicker to parse again than to clone. */
  readonly line?: string;
  /** Why it could not be read. */
  readonly error?: string;
}

export function contentOf({ number, value, line, error }: BatchRecord, filename: string): unknown {
  if (error !== undefined) throw new DataError(error);
  return line === undefined ? value : parseJsonLine({ text: line, lineno: number }, filename);
}

export interface RecordSource {
  /** Where the records come from. */
  readonly files: readonly string[];
  /** Several at a time, as an `await` for each would cost as much as a small render. */
  readonly groups: AsyncIterable<Iterable<BatchRecord>> | Iterable<Iterable<BatchRecord>>;
  /** Whether the next group may be long in coming, as from a pipe. */
  readonly mayBlock?: boolean;
  /** Where the record with this number is found. */
  placeOf(number: number): string;
  /** The share of all records that those up to this one make, if that can be told. */
  progress(number: number): number | undefined;
}

/** A source whose records are counted before any is read. */
export function countedSource<T>(
  files: readonly string[],
  items: readonly T[],
  recordOf: (item: T, number: number) => BatchRecord | Promise<BatchRecord>,
  placeOf: RecordSource["placeOf"],
): RecordSource {
  async function* groups(): AsyncGenerator<BatchRecord[]> {
    for (const [index, item] of items.entries()) yield [await recordOf(item, index + 1)];
  }
  return { files, groups: groups(), placeOf, progress: (number) => number / items.length };
}

export async function openRecords(
  path: string,
  formatOf: (path: string) => Format,
  options: ReadOptions,
): Promise<RecordSource> {
  if (statsOf(path)?.isDirectory()) return folderSource(path, options);
  const format = formatOf(path);
  if (format === "jsonl" || format === "csv" || format === "tsv") return streamedSource(path, format, options);
  const name = inputName(path);
  const content = format === "yaml" ? await readYamlStream(path, options) : await readDataFile(path, format, options);
  if (content === undefined || (format !== "json" && format !== "yaml" && !isTruthy(content))) refuseEmpty(path);
  // Aliases let records share a list, which a template may change.
  const own = (value: unknown): unknown => (format === "yaml" ? unpack(pack(value)) : value);
  return countedSource(
    [path],
    entriesOf(content, name),
    ([key, value], number) => ({ number, name: key, value: own(value) }),
    (number) => `${name}, record ${number}`,
  );
}

/** An export that broke off leaves such a file. One that means to hold no records has `[]`, or a table's header. */
function refuseEmpty(path: string): never {
  throw new DataError(`${inputName(path)}: the file of records is empty`);
}

function streamedSource(path: string, format: "jsonl" | "csv" | "tsv", options: ReadOptions): RecordSource {
  const size = path === STDIN ? 0 : (statsOf(path)?.size ?? 0);
  let bytesRead = 0;
  function* blocks(): Generator<Buffer> {
    for (const block of readBlocks(path)) {
      bytesRead += block.length;
      yield block;
    }
  }
  // Bytes are read ahead of the records, so the share goes by the lines that those bytes hold.
  let linesRead = 0;
  function* pieces(): Generator<string> {
    let isBlank = true;
    for (const piece of textPieces(blocks(), path, options.encoding)) {
      linesRead += countNewlines(piece);
      isBlank &&= !/\S/.test(piece);
      yield piece;
    }
    if (isBlank) refuseEmpty(path);
  }
  function* lines(): Generator<BatchRecord[]> {
    let linesBefore = 0;
    for (const piece of pieces()) {
      yield Array.from(filledLines([piece], linesBefore), ({ text, lineno }) => ({ number: lineno, line: text }));
      linesBefore = linesRead;
    }
  }
  async function* rows(tableFormat: "csv" | "tsv"): AsyncGenerator<Iterable<BatchRecord>> {
    for await (const some of readRows(pieces(), path, tableFormat, options)) {
      yield some.map(({ lineno: number, value }) =>
        value instanceof DataError ? { number, error: value.message } : { number, value },
      );
    }
  }
  return {
    files: [path],
    groups: format === "jsonl" ? lines() : rows(format),
    mayBlock: size === 0,
    placeOf: (number) => `${inputName(path)}:${number}`,
    progress: (number) => (size > 0 ? Math.min(1, (bytesRead / size) * (number / linesRead)) : undefined),
  };
}

function folderSource(folder: string, options: ReadOptions): RecordSource {
  const files = readdirSync(folder)
    .sort()
    .flatMap((entry) => {
      const path = join(folder, entry);
      const format = formatOfFile(entry) ?? options.format;
      return format && !entry.startsWith(".") && statsOf(path)?.isFile() ? [{ path, format }] : [];
    });
  if (files.length === 0) throw new DataError(`${folder}: the folder holds no file whose name tells a data format`);
  return countedSource(
    files.map(({ path }) => path),
    files,
    async ({ path, format }, number) => {
      const name = formatOfFile(path) ? basename(path, extname(path)) : basename(path);
      try {
        const content = await readDataFile(path, format, options);
        return { number, name, value: Array.isArray(content) ? { rows: content } : content };
      } catch (cause) {
        return { number, name, error: describeError(cause) };
      }
    },
    (number) => files[number - 1]?.path ?? folder,
  );
}

/** Several documents are a list of records. Gives `undefined` if there is none. */
async function readYamlStream(path: string, options: ReadOptions): Promise<unknown> {
  const { parseYamlDocuments } = await import("../data/yaml.ts");
  const documents = parseDataFile(path, "yaml", options, (text) => {
    const json = path === STDIN && !options.format ? asJson(text) : undefined;
    return json
      ? [json]
      : parseYamlDocuments(text, inputName(path), tagsOf(options)).filter((document) => document !== null);
  });
  return documents.length <= 1 ? documents[0] : documents;
}

/** A list, a mapping of names to mappings, or a mapping whose one key holds a list. */
function entriesOf(content: unknown, filename: string): [name: string | undefined, value: unknown][] {
  if (Array.isArray(content)) return content.map((value) => [undefined, value]);
  const entries = isMapping(content) ? dictEntries(content) : undefined;
  const [only, other] = entries ?? [];
  if (only && !other && Array.isArray(only[1])) return entriesOf(only[1], filename);
  const misfit = entries?.find(([, value]) => value !== null && !isMapping(value));
  if (entries && !misfit) return entries.map(([key, value]) => [String(key), value ?? {}]);
  const found = misfit ? `'${misfit[0]}' holds a ${typeName(misfit[1])}` : `this is one ${typeName(content)}`;
  throw new DataError(`${filename}: records are a list, or a mapping with a mapping under each name, but ${found}`);
}
