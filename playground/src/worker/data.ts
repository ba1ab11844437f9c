import { parseJson } from "../../../src/data/json.ts";
import { parseYaml } from "../../../src/data/yaml.ts";
import { DataError } from "../../../src/errors/data-error.ts";
import { dictEntries } from "../../../src/values/dict.ts";
import { isMapping, type Mapping, type PlainObject, typeName } from "../../../src/values/kinds.ts";
import { Float, toDouble } from "../../../src/values/numbers.ts";
import type { State } from "../state.ts";

export function variablesOf({ data, format, language }: State): PlainObject {
  const filename = `data.${format}`;
  const parse = format === "yaml" ? parseYaml : parseJson;
  const value = (data.trim() === "" ? null : parse(data, filename)) ?? {};
  if (!isMapping(value)) {
    throw new DataError(`${filename}: the data must map names to values, and this is of type ${typeName(value)}`);
  }
  return objectOf(value, language === "nunjucks" ? toJavaScript : (item) => item);
}

/** The readers give Python's values, and Nunjucks computes with JavaScript's. */
function toJavaScript(value: unknown): unknown {
  if (value instanceof Float || typeof value === "bigint") return toDouble(value);
  if (value instanceof Date) return new Date(value.getTime());
  if (Array.isArray(value)) return Array.from(value, toJavaScript);
  return isMapping(value) ? objectOf(value, toJavaScript) : value;
}

function objectOf(mapping: Mapping, convert: (value: unknown) => unknown): PlainObject {
  return Object.fromEntries(dictEntries(mapping).map(([key, value]) => [key, convert(value)]));
}
