import { isDate, isSet } from "../../core/errors/realms.ts";
import { isSetLike } from "../../core/values/dict.ts";
import { EngineObject } from "../../core/values/engine-object.ts";
import { isList, isMapping } from "../../core/values/kinds.ts";
import { isStr, Markup } from "../../core/values/markup.ts";
import { isIntegral, isNumeric } from "../../core/values/numbers.ts";
import { Range } from "../../core/values/range.ts";
import { Tuple } from "../../core/values/tuple.ts";
import { isDateOnly } from "../datetime.ts";

/** Which values have the members of each of Python's types. Where two have a member of one name, the first counts. */
export const OWNERS = {
  str: (value): boolean => typeof value === "string",
  list: isList,
  dict: isMapping,
  markup: (value): boolean => value instanceof Markup,
  tuple: (value): boolean => value instanceof Tuple,
  range: (value): boolean => value instanceof Range,
  set: (value): boolean => isSet(value),
  setView: isSetLike,
  int: isIntegral,
  float: (value): boolean => isNumeric(value) && !isIntegral(value),
  datetime: (value): boolean => isDate(value) && !isDateOnly(value),
  date: (value): boolean => isDate(value),
  // By name, so that a bundle needs the class only if it makes bytes.
  bytes: (value): boolean => value instanceof EngineObject && value.typeName === "bytes",
  collection: (value): boolean => isStr(value) || Array.isArray(value) || isMapping(value),
  object: (): boolean => true,
} satisfies Record<string, (value: unknown) => boolean>;

export type OwnerType = keyof typeof OWNERS;
