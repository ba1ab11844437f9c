import { isatty } from "node:tty";
import { DataError } from "../../core/errors/data-error.ts";
import { describeError, UsageError } from "../../core/errors/describe.ts";
import { isMapping, type Mapping, typeName } from "../../core/values/kinds.ts";
import type { Definition } from "../../features/data/definitions.ts";
import { withDefinitions } from "../../features/data/definitions.ts";
import { hintFor } from "../../features/data/errors.ts";
import { formatChooser, readDataFile } from "../../features/data/files.ts";
import type { Format } from "../../features/data/formats.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../features/data/limits.ts";
import { merge } from "../../features/data/mappings.ts";
import { parseYaml } from "../../features/data/yaml.ts";
import { inputName, STDIN } from "../../features/files/input.ts";
import { statsOf } from "../../features/files/paths.ts";
import type { DataOptions } from "./data-options.ts";

/** A template's variables: each data file in turn, under the definitions. */
export async function loadData(files: readonly string[], options: DataOptions): Promise<Mapping> {
  const definitions = parseDefinitions(options);
  const data = await mergeFiles(files, options, formatChooser(files, options));
  return withDefinitions(data, definitions);
}

/**
 * The data files of a call that names these, and perhaps a batch's `records`. A flag about data must have some to apply
 * to, so `--format` alone stands for standard input.
 */
export function dataFilesOf(named: readonly string[], options: DataOptions, records?: string): readonly string[] {
  const isAlone = options.format !== undefined && named.length === 0 && records === undefined;
  if (isAlone && isatty(0)) throw new UsageError("--format needs data: name a file, or pipe it in");
  const files = isAlone ? [STDIN] : named;
  const tableFlag = options.delimiter !== undefined ? "--delimiter" : options.headerRow && "--header-row";
  if (!tableFlag || (records !== undefined && statsOf(records)?.isDirectory())) return files;
  const all = [records ?? [], files].flat();
  if (all.map(formatChooser(all, options)).some((format) => format === "csv" || format === "tsv")) return files;
  throw new UsageError(`${tableFlag} needs a table: name a CSV or TSV file, or pipe one in with --format csv`);
}

export function refuseSecondStdin(paths: readonly (string | undefined)[]): void {
  const readers = paths.filter((path) => path === STDIN || path === "/dev/stdin");
  if (readers.length > 1) {
    throw new UsageError("only one input can be standard input, which --format without a data file reads too");
  }
}

export async function mergeFiles(
  files: readonly string[],
  options: DataOptions,
  formatOf: (path: string) => Format,
): Promise<Mapping> {
  let data: Mapping = {};
  for (const file of files) data = merge(data, await readVariables(file, formatOf(file), options));
  return data;
}

export async function readVariables(file: string, format: Format, options: DataOptions): Promise<Mapping> {
  const content = await readDataFile(file, format, options);
  if (typeof content === "string" && content.startsWith("$ANSIBLE_VAULT;")) {
    throw new DataError(
      `${inputName(file)} is encrypted with ansible-vault; give --as-ansible and --vault-password-file`,
    );
  }
  if (Array.isArray(content)) return { rows: content };
  if (content === null || isMapping(content)) return content ?? {};
  const advice = typeof content === "string" ? hintFor(content) || "; if it is not YAML, give --format" : "";
  throw new DataError(`${inputName(file)}:1:1: expected a mapping or a list, found one ${typeName(content)}${advice}`);
}

export function parseDefinitions({ define = [] }: DataOptions): Definition[] {
  return define.map(parseDefinition);
}

function parseDefinition(definition: string): Definition {
  const [, name = "", operator, text = ""] = /^([^=]*?)(:?=)(.*)$/s.exec(definition) ?? [];
  const path = name.trim().split(".");
  if (path.includes("")) throw new UsageError(`-D takes name=value, such as ntp.server=10.0.0.1, not '${definition}'`);
  if (path.length > MAX_DEPTH) throw new UsageError(`-D: ${TOO_DEEP}`);
  if (operator === "=") return [path, text];
  try {
    return [path, parseYaml(text, `-D ${name}`)];
  } catch (error) {
    throw new UsageError(describeError(error));
  }
}
