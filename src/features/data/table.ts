import { type CsvError, Parser } from "csv-parse";
import { DataError } from "../../core/errors/data-error.ts";
import type { Mapping } from "../../core/values/kinds.ts";
import { errorAt } from "./errors.ts";
import { MAX_RECORD_BYTES } from "./limits.ts";
import { type Entry, mappingOf } from "./mappings.ts";
import { findLayout, isFilled, type Layout, LENIENT, lineCount } from "./table-layout.ts";

export interface TableOptions {
  readonly filename: string;
  /** What the format is named for. */
  readonly usualDelimiter: string;
  readonly delimiter?: string | undefined;
  readonly headerRow?: number | undefined;
  /** Hears of a guess that the user should know of. */
  readonly note: (message: string) => void;
}

/** A faulty row is an error of its own, so that the rows after it can still be read. */
export interface Row {
  readonly lineno: number;
  readonly value: Mapping | DataError;
}

const HEADER_ADVICE = "if the header is on another line, give that with --header-row";

/** Python's `csv.DictReader` over pieces of text that each end with a line. Gives the rows of each piece. */
export async function* readTable(pieces: Iterable<string>, options: TableOptions): AsyncGenerator<Row[]> {
  let reader: TableReader | undefined;
  for (const piece of pieces) {
    reader ??= new TableReader(findLayout(piece, options.usualDelimiter, options), options);
    yield* reader.read(piece);
  }
  if (reader) yield* reader.read(undefined);
}

class TableReader {
  readonly #parser: Parser;
  readonly #delimiter: string;
  readonly #filename: string;
  #linesToSkip: number;
  #lineno: number;
  #names: readonly string[] | undefined;
  #isPadded = false;
  #records: string[][] = [];

  constructor({ delimiter, headerRow, titleRow, mayBeOneColumn }: Layout, { filename, note }: TableOptions) {
    if (mayBeOneColumn) {
      const table = `a title above a table that is split at ${JSON.stringify(delimiter)}`;
      const advice = `give --header-row ${titleRow} for the one, or --header-row ${headerRow} for the other`;
      throw new DataError(
        `${filename}:${titleRow}:1: this line may be the header of one column, or ${table}; ${advice}`,
      );
    }
    if (titleRow) note(`${filename}:${titleRow}: took this line for a title, as --header-row ${headerRow} would`);
    this.#delimiter = delimiter;
    this.#filename = filename;
    this.#linesToSkip = headerRow - 1;
    this.#lineno = headerRow;
    this.#parser = new Parser({
      ...LENIENT,
      delimiter,
      max_record_size: MAX_RECORD_BYTES,
      on_record: (cells: string[]) => void this.#records.push(cells),
    });
    // Errors also reach the callbacks in `read`.
    this.#parser.on("error", () => {});
  }

  /** `undefined` ends the text. */
  async *read(piece: string | undefined): AsyncGenerator<Row[]> {
    const error = await new Promise((resolve) => {
      if (piece === undefined) this.#parser.end(resolve);
      else this.#parser.write(this.#belowTitles(piece), resolve);
    });
    yield this.#records.splice(0).flatMap((cells) => this.#take(cells));
    if (!error) return;
    const isTooLong = (error as CsvError).code === "CSV_MAX_RECORD_SIZE";
    const cause = isTooLong ? `is longer than ${MAX_RECORD_BYTES / 2 ** 20} MiB, or has` : "has";
    throw new DataError(`${this.#filename}:${this.#lineno}:1: this row ${cause} a quote that is not closed`);
  }

  #belowTitles(piece: string): string {
    if (this.#linesToSkip === 0) return piece;
    const lines = piece.split("\n");
    const skipped = Math.min(this.#linesToSkip, lines.length - 1);
    this.#linesToSkip -= skipped;
    return lines.slice(skipped).join("\n");
  }

  #take(cells: string[]): Row[] {
    const lineno = this.#lineno;
    this.#lineno += lineCount(cells);
    if (!cells.some(isFilled)) return [];
    if (this.#names) return [{ lineno, value: this.#row(this.#names, cells, lineno) }];
    this.#names = cells.map((cell) => cell.trim());
    // Only a header that is typed with spaces shows that those around cells mean nothing.
    this.#isPadded = cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(" "));
    const seen = new Set<string>();
    const repeated = this.#names.find((name) => name !== "" && seen.size === seen.add(name).size);
    if (repeated) throw this.#error(cells, lineno, `the header names '${repeated}' twice; ${HEADER_ADVICE}`);
    return [];
  }

  #row(names: readonly string[], cells: readonly string[], lineno: number): Mapping | DataError {
    const entries: Entry[] = [];
    for (let index = 0; index < Math.max(names.length, cells.length); index++) {
      const [name, cell] = [names[index], cells[index]];
      if (cell === undefined ? name : name === undefined && isFilled(cell)) {
        const counts = `the header has ${names.length} cells and this row has ${cells.length}`;
        const advice = cell === undefined ? "" : `; quote a cell that holds the delimiter, or, ${HEADER_ADVICE}`;
        return this.#error(cells, lineno, counts + advice);
      }
      if (cell === undefined || name === undefined) continue;
      // A first column without a name is the index that pandas and R write.
      if (name !== "" || (index === 0 && isFilled(cell))) entries.push([name, this.#isPadded ? cell.trim() : cell]);
      else if (isFilled(cell)) return this.#error(cells, lineno, `column ${index + 1} has no name; ${HEADER_ADVICE}`);
    }
    return mappingOf(entries);
  }

  #error(cells: readonly string[], firstLine: number, cause: string): DataError {
    const text = cells.join(this.#delimiter);
    return errorAt({ text, filename: this.#filename, firstLine }, { start: 0, end: text.length }, cause);
  }
}
