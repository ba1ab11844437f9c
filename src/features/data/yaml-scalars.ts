import { float, int } from "../../core/values/numbers.ts";
import { Bytes } from "../../python/methods/bytes.ts";
import { parseTimestamp } from "./dates.ts";

// The scalar types of YAML 1.1 as PyYAML reads them: `y`, `1e3`, `09` and `00:11:22:33:44:55` are all text.

export type ScalarType = "str" | "null" | "bool" | "int" | "float" | "timestamp" | "binary";

const NULL = /^(?:|~|null|Null|NULL)$/;
const BOOL = /^(?:[Yy]es|YES|[Nn]o|NO|[Tt]rue|TRUE|[Ff]alse|FALSE|[Oo]n|ON|[Oo]ff|OFF)$/;
const INT = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const DECIMAL = /^(?:[-+]?\d[\d_]*\.|\.(?=\d))[\d_]*(?:[eE][-+]\d+)?$/;
const OTHER_FLOAT = /^(?:[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const TIMESTAMP =
  /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;

/** The type of a scalar that has neither quotes nor a tag. */
export function implicitType(text: string): ScalarType {
  if (!/^[-+.\d]/.test(text)) return NULL.test(text) ? "null" : BOOL.test(text) ? "bool" : "str";
  if (INT.test(text)) return "int";
  if (DECIMAL.test(text) || OTHER_FLOAT.test(text)) return "float";
  return TIMESTAMP.test(text) ? "timestamp" : "str";
}

/** Each gives `undefined` for a text that is not of its type. */
export const SCALAR_READERS: Readonly<Record<ScalarType, (text: string) => unknown>> = {
  str: (text) => text,
  null: () => null,
  bool: (text) => (BOOL.test(text.toLowerCase()) ? /^(?:y|t|on)/i.test(text) : undefined),
  int: readInt,
  float: readFloat,
  timestamp: parseTimestamp,
  binary: readBinary,
};

function splitSign(text: string): [sign: 1 | -1, digits: string] {
  return [text.startsWith("-") ? -1 : 1, text.replace(/^[-+]|_/g, "")];
}

function readInt(text: string): unknown {
  const [sign, digits] = splitSign(text);
  if (!/^(?:0b[01]+|0x[\da-fA-F]+|0[0-7]*|[1-9]\d*(?::\d+)*)$/.test(digits)) return undefined;
  const places = digits.replace(/^0(?=\d)/, "0o").split(":");
  return int(BigInt(sign) * places.reduce((sum, place) => sum * 60n + BigInt(place), 0n));
}

function readFloat(text: string): unknown {
  const [sign, digits] = splitSign(text.toLowerCase());
  if (digits === ".nan") return Number.NaN;
  if (digits === ".inf") return sign * Infinity;
  const places = digits.split(":").reverse();
  const size = places.reduce((sum, place, index) => sum + Number(place) * 60 ** index, 0);
  return digits === "" || Number.isNaN(size) ? undefined : float(sign * size);
}

function readBinary(text: string): unknown {
  try {
    return new Bytes(Uint8Array.from(atob(text), (char) => char.charCodeAt(0)));
  } catch {
    return undefined;
  }
}
