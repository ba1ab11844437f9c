import type { Option } from "../../../core/engine/option-schema.ts";
import { UsageError } from "../../../core/errors/describe.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import { isPlainObject } from "../../../core/values/kinds.ts";

const NEWLINES = new Map([
  ["lf", "\n"],
  ["crlf", "\r\n"],
  ["cr", "\r"],
]);

/** A choice as a person would type it. */
export function spelled(choice: string): string {
  return [...NEWLINES].find(([, newline]) => newline === choice)?.[0] ?? choice;
}

/** A setting's value from what a person wrote. `label` is what messages call the setting. */
export function readValue(row: Option, written: unknown, label: string): unknown {
  const value = widened(row, written);
  if (row.accepts(value)) return value;
  throw new UsageError(
    `${label} takes ${row.kind === "text" && row.choices ? `one of ${row.choices.map(spelled).join(", ")}` : row.expected}`,
  );
}

function widened({ kind, choices, holdsPaths }: Option, written: unknown): unknown {
  if (kind === "list" && typeof written === "string") return [written];
  if (kind === "mapping" && Array.isArray(written))
    return Object.fromEntries(written.map((item) => entryOf(String(item), holdsPaths)));
  if (typeof written !== "string" || !choices?.includes("\n")) return written;
  // A shell passes `'\r\n'` as four characters.
  return NEWLINES.get(written.toLowerCase().replace("\\r", "cr").replace("\\n", "lf")) ?? written;
}

/** `name=number` or `name=path`, or a name alone. */
function entryOf(item: string, holdsPath = false): [string, string | number | null] {
  const [name = "", value] = item.split(/=(.*)/s);
  return [name, value === undefined ? null : holdsPath ? value : Number(value)];
}

export function withPaths(value: unknown, change: (path: string) => string): unknown {
  if (Array.isArray(value)) return value.map(change);
  if (isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([name, path]) => [name, withPaths(path, change)]));
  return typeof value === "string" ? change(value) : value;
}

/** A flag wins over the file, except where its row adds to a list, and it changes a mapping key by key. */
export function combined({ kind, addsTo }: Option, fromFile: unknown, fromFlag: unknown): unknown {
  if (fromFile === undefined || fromFlag === undefined) return fromFlag ?? fromFile;
  if (addsTo) return (addsTo === "start" ? [fromFlag, fromFile] : [fromFile, fromFlag]).flat();
  if (kind !== "mapping") return fromFlag;
  const file = fromFile as PlainObject;
  return {
    ...file,
    ...Object.fromEntries(
      Object.entries(fromFlag as object).map(([name, value]) => [name, value ?? file[name] ?? null]),
    ),
  };
}
