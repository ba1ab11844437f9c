import { fail } from "../../../core/errors/errors.ts";
import { repr } from "../../../python/text.ts";
import { iniSections } from "../../data/ini.ts";
import { csvRows } from "../collections/tables.ts";
import { stringArgument, wholeNumber } from "../filters/arguments.ts";
import { compilePattern } from "../regex/pattern.ts";
import { flag, type Lookup, readEncoded, withInlineOptions } from "./terms.ts";

const INI_OPTIONS = [
  "type",
  "section",
  "file",
  "re",
  "encoding",
  "default",
  "case_sensitive",
  "interpolation",
  "allow_no_value",
  "allow_none",
];

/** A list stands for its items. */
function resultsOf(fallback: unknown): unknown[] {
  return Array.isArray(fallback) ? fallback : [fallback];
}

/** As Python's `configparser` does: `%(key)s` is another value of the section, and `%%` a percent sign. */
function interpolated(text: string, section: ReadonlyMap<string, string>, depth = 0): string {
  return text.replace(/%(?:%|\(([^)]+)\)s)?/g, (part, key?: string) => {
    if (part === "%%") return "%";
    const value = depth < 10 && key !== undefined ? (section.get(key) ?? section.get(key.toLowerCase())) : undefined;
    return interpolated(value ?? fail(`cannot interpolate '${part}'; give interpolation=false`), section, depth + 1);
  });
}

const BARE_KEY = /^[^\s#;[=:][^\r\n=:]*$/gm;
const NO_VALUE = "\0";

const ini: Lookup = (terms, given) =>
  terms.flatMap((term) => {
    const [key, options] = withInlineOptions(term, given, INI_OPTIONS);
    const file = stringArgument(options.get("file") ?? "ansible.ini");
    const isProperties = options.get("type") === "properties";
    const name = isProperties ? "properties" : stringArgument(options.get("section") ?? "global");
    const keepsCase = flag(options, "case_sensitive");
    const text = (isProperties ? "[properties]\n" : "") + readEncoded(file, options);
    const allowsBareKeys = flag(options, "allow_no_value") || flag(options, "allow_none");
    const sections = iniSections(allowsBareKeys ? text.replace(BARE_KEY, `$&=${NO_VALUE}`) : text, file, keepsCase);
    const section = sections.get(name) ?? fail(`${file} has no section ${repr(name)}`);
    const expand = (value: string): string =>
      flag(options, "interpolation", true) ? interpolated(value, section) : value;
    if (flag(options, "re")) {
      return [...section]
        .filter(([other]) => compilePattern(key).find(other, "match"))
        .map(([, value]) => (value === NO_VALUE ? "" : expand(value)));
    }
    const value = section.get(keepsCase ? key : key.toLowerCase());
    if (value === undefined) return resultsOf(options.get("default") ?? "");
    return value === NO_VALUE ? [] : [expand(value)];
  });

const csvfile: Lookup = (terms, given) =>
  terms.flatMap((term) => {
    const [key, options] = withInlineOptions(term, given, [
      "col",
      "keycol",
      "default",
      "delimiter",
      "file",
      "encoding",
    ]);
    const delimiter = stringArgument(options.get("delimiter") ?? "TAB").replace(/^(?:TAB|\\t)$/, "\t");
    const column = (name: string, usual: number): number => Number(wholeNumber(options.get(name) ?? usual));
    const rows = csvRows(readEncoded(options.get("file") ?? "ansible.csv", options), delimiter);
    const row = rows.find((cells) => cells.at(column("keycol", 0)) === key);
    if (!row) return resultsOf(options.get("default") ?? []);
    return [row.at(column("col", 1)) ?? fail(`the row of ${repr(key)} has no column ${column("col", 1)}`)];
  });

export const TABLE_LOOKUPS: Readonly<Record<string, Lookup>> = { csvfile, ini };
