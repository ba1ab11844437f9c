import { DataError } from "../../../src/core/errors/data-error.ts";
import { dictEntries } from "../../../src/core/values/dict.ts";
import { isMapping, type PlainObject, typeName } from "../../../src/core/values/kinds.ts";
import { parseJson } from "../../../src/features/data/json.ts";
import { plainData } from "../../../src/features/data/plain-data.ts";
import { parseYaml } from "../../../src/features/data/yaml.ts";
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
