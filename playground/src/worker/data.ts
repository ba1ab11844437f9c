import { parseJson } from "../../../src/data/json.ts";
import { plainData } from "../../../src/data/plain-data.ts";
import { parseYaml } from "../../../src/data/yaml.ts";
import { DataError } from "../../../src/errors/data-error.ts";
import { dictEntries } from "../../../src/values/dict.ts";
import { isMapping, type PlainObject, typeName } from "../../../src/values/kinds.ts";
import type { State } from "../state.ts";

export function variablesOf({ data, format, language }: State): PlainObject {
  const filename = `data.${format}`;
  const parse = format === "yaml" ? parseYaml : parseJson;
  const value = (data.trim() === "" ? null : parse(data, filename)) ?? {};
  if (!isMapping(value)) {
    throw new DataError(`${filename}: the data must map names to values, and this is of type ${typeName(value)}`);
  }
  return language === "nunjucks" ? plainData(value) : Object.fromEntries(dictEntries(value));
}
