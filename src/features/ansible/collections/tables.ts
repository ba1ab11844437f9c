import { parse } from "csv-parse/sync";
import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { Dict, dictEntries } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { dissected, joinText } from "../../../core/values/texts.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { iniSections } from "../../data/ini.ts";
import { type Builtins, choose, stringArgument } from "../filters/arguments.ts";

/** The rows that are not empty, as Python's `csv` reads them. */
export function csvRows(text: string, delimiter: string, skipsSpace = false, isStrict = false): string[][] {
  const options = { delimiter, ltrim: skipsSpace, relax_quotes: !isStrict, record_delimiter: ["\r\n", "\n", "\r"] };
  try {
    return parse(dissected(text), { ...options, bom: true, relax_column_count: true, skip_empty_lines: true });
  } catch (error) {
    return fail(`the text is not CSV: ${(error as Error).message}`);
  }
}

const fromCsv: Builtin = {
  params: ["dialect?", "fieldnames?", "delimiter?", "skipinitialspace?", "strict?"],
  run(value, dialect = "excel", fields = null, delimiter = null, skipsSpace = null, isStrict = null) {
    const usual = choose("dialect", dialect, { excel: ",", "excel-tab": "\t", unix: "," });
    const rows = csvRows(
      stringArgument(value),
      stringArgument(delimiter ?? usual),
      isTruthy(skipsSpace),
      isTruthy(isStrict),
    );
    const names = itemsOf(fields ?? rows.shift() ?? []);
    return rows.map((cells) => {
      const record = new Dict(names.map((name, index) => [name, cells[index] ?? null]));
      return cells.length > names.length ? record.set(null, cells.slice(names.length)) : record;
    });
  },
};

function fromIni(value: unknown): Dict {
  const text = dissected(stringArgument(value));
  return new Dict(Array.from(iniSections(text, undefined, true), ([name, section]) => [name, new Dict(section)]));
}

function toIni(value: unknown): string {
  const sections = dictEntries(dictArgument(value)).sort(
    ([a], [b]) => Number(b === "DEFAULT") - Number(a === "DEFAULT"),
  );
  if (sections.length === 0) fail("an empty dict cannot be written as INI");
  const line = ([key, item]: [unknown, unknown]): string =>
    `${toText(key)} = ${toText(item ?? fail("None cannot be written as INI")).replaceAll("\n", "\n\t")}\n`;
  return joinText(
    sections,
    "\n",
    ([name, keys]) => `[${toText(name)}]\n${joinText(dictEntries(dictArgument(keys)), "", line)}`,
  );
}

export const TABLE_FILTERS: Builtins = { from_csv: fromCsv, from_ini: { run: fromIni }, to_ini: { run: toIni } };
