import { parse } from "csv-parse/sync";

/** How a table is written. */
export interface Layout {
  readonly delimiter: string;
  /** The line on which the header starts. */
  readonly headerRow: number;
  /** The line of a title that was found above the header. */
  readonly titleRow?: number | undefined;
  /** That line may as well be the header of a single column, whose cells hold the delimiter. */
  readonly mayBeOneColumn?: boolean;
}

/** As lenient as Python's `csv`: a quote in the middle of a cell is text. */
export const LENIENT = { relax_quotes: true, relax_column_count: true, record_delimiter: "\n" } as const;

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_ROWS = 30;
const MAX_TITLE_ROWS = 5;

interface SampleRow {
  readonly cells: readonly string[];
  readonly lineno: number;
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

export function lineCount(cells: readonly string[]): number {
  return cells.reduce((sum, cell) => (cell.includes("\n") ? sum + cell.split("\n").length - 1 : sum), 1);
}

/** Finds what `given` leaves open from the table's first lines. `usual` wins where delimiters fit equally. */
export function findLayout(start: string, usual: string, given: Partial<Layout>): Layout {
  // Excel's way to name the delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(start)?.[1];
  const named = given.delimiter ?? declared;
  const firstRow = given.headerRow ?? (declared ? 2 : 1);
  const sample = start
    .split("\n")
    .slice(firstRow - 1)
    .join("\n");
  const candidates = (named ? [named] : [...new Set([usual, ...DELIMITERS])])
    .filter((delimiter, index) => index === 0 || sample.includes(delimiter))
    .map((delimiter) => {
      const rows = sampleRows(sample, delimiter, firstRow);
      const titles = given.headerRow ? 0 : countTitles(rows);
      const layout = { delimiter, headerRow: rows[titles]?.lineno ?? firstRow };
      const titleRow = titles > 0 ? rows[0]?.lineno : undefined;
      const mayBeOneColumn = titles > 0 && !isSurelyTitled(rows, titles, delimiter === (named ?? usual));
      return { ...layout, titleRow, mayBeOneColumn, fit: fit(rows.slice(titles)) };
    });
  // A first line that splits is a header, however well the lines below it split at something else.
  const rank = ({ fit, titleRow }: (typeof candidates)[number]): number => (titleRow && fit > 0 ? fit - 0.25 : fit);
  return candidates.reduce((best, candidate) => (rank(candidate) > rank(best) ? candidate : best));
}

/** The first rows that are not empty. */
function sampleRows(sample: string, delimiter: string, firstRow: number): SampleRow[] {
  let next = firstRow;
  // The sample may end inside quotes.
  return parse(sample, { ...LENIENT, delimiter, to: SAMPLE_ROWS, skip_records_with_error: true })
    .map((cells) => {
      const lineno = next;
      next += lineCount(cells);
      return { cells, lineno };
    })
    .filter(({ cells }) => cells.some(isFilled));
}

/** Titles are lone cells, above a row of names that is as wide as the rows below it. */
function countTitles(rows: readonly SampleRow[]): number {
  const count = rows.findIndex(({ cells }) => cells.filter(isFilled).length > 1);
  const names = rows[count]?.cells.filter(isFilled) ?? [];
  const areNames = names.every((name) => /\p{L}/u.test(name)) && new Set(names).size === names.length;
  const hasBody = rows.length > count + 1 && fit(rows.slice(count)) > 0.5;
  return count > 0 && count <= MAX_TITLE_ROWS && areNames && hasBody ? count : 0;
}

/**
 * Whether more speaks for a title than that the lines below it split alike, as `show run | include vlan` and
 * `Smith, Ann` do. A spreadsheet pads its title to the table's width, and a report leaves a line empty below it.
 */
function isSurelyTitled(rows: readonly SampleRow[], titles: number, isExpectedDelimiter: boolean): boolean {
  if (rows[0]?.cells.length !== 1) return true;
  const [lastTitle, header, next] = rows.slice(titles - 1) as [SampleRow, SampleRow, SampleRow];
  if (header.cells.some((cell) => cell !== cell.trim())) return false;
  const gap = (above: SampleRow, below: SampleRow): number => below.lineno - above.lineno - lineCount(above.cells);
  return isExpectedDelimiter || gap(lastTitle, header) > gap(header, next);
}

/** About the share of rows that are as wide as the first, with a little more for width; 0 for a single column. */
function fit(rows: readonly SampleRow[]): number {
  const width = rows[0]?.cells.length ?? 0;
  if (width < 2) return 0;
  return rows.filter(({ cells }) => cells.length === width).length / rows.length + Math.min(width, 100) / 1000;
}
