import { fail } from "../../../core/errors/errors.ts";
import { Callable } from "../../../core/values/callable.ts";
import { walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries } from "../../../core/values/dict.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { renderState } from "../../../core/values/render.ts";
import { replaceMatches } from "../../../core/values/texts.ts";
import { NamedTuple } from "../../../core/values/tuple.ts";
import { Undefined } from "../../../core/values/undefined.ts";
import { Bytes } from "../../../python/methods/bytes.ts";
import { toText } from "../../../python/text.ts";
import { holdsBytes } from "../algorithms/binary-text.ts";
import { checkDepth } from "../filters/arguments.ts";
import { isMissing } from "./missing.ts";
import { currentSecrets } from "./secrets.ts";

/**
 * In Ansible a template, macro or `set` block that prints one value gives that value, of whatever type. The engine
 * writes only text. So a value that is not text is written as a placeholder, and the body's end makes sense of those.
 */

/** Half of a surrogate pair, which no decoded text holds. */
const MARK = "\udfff";
const PLACEHOLDERS = /\udfff(\d+)\udfff/gu;

class Omit extends EngineObject {
  get typeName(): string {
    return "_OmitType";
  }

  override repr(): string {
    return "<<Omit>>";
  }
}

/** Drops out of the list or dict that it is printed in. */
export const OMIT: EngineObject = /* @__PURE__ */ new Omit();

function printedValues(): unknown[] {
  const state = renderState();
  if (!state.has(MARK)) state.set(MARK, []);
  return state.get(MARK) as unknown[];
}

/** What `{{ value }}` writes. `None` is no output at all, whereas an empty string is one. */
export function written(value: unknown): string {
  if (value === null) return "";
  if (typeof value === "string" && value !== "" && !value.includes(MARK)) return value;
  return MARK + (printedValues().push(value) - 1) + MARK;
}

/** What a body that has written `text` gives: `None` for no output, the value of a single one, and otherwise text. */
export function resultOf(text: string): unknown {
  if (!text.includes(MARK)) return text === "" ? null : text;
  const values = printedValues();
  const lone = /^\udfff(\d+)\udfff$/u.exec(text);
  if (lone) return values[Number(lone[1])];
  const joined = replaceMatches(text, PLACEHOLDERS, (_, index) => printed(values[Number(index)]));
  currentSecrets()?.noteComputed(joined);
  return joined;
}

/** A value's text among other output. */
export function printed(value: unknown): string {
  if (value === null || value === OMIT) return "";
  return value instanceof Bytes ? Buffer.from(value.data).toString() : toText(tidied(value));
}

/** The text of a file, from what its template gave. */
export function fileText(result: unknown): string {
  if (result === OMIT || result instanceof Undefined)
    fail("the template gives nothing but an omitted or undefined value");
  const text = printed(result);
  if (holdsBytes(text))
    fail(
      "the output holds bytes that are not UTF-8; write binary data with b64encode, or give the encoding of the file",
    );
  // Only an imported template's text can still hold a placeholder.
  return /\udfff/u.test(text)
    ? fail("the output holds an imported template's value, or half of a surrogate pair")
    : text;
}

/** A copy to print: tuples become lists, and what is omitted goes. */
export function tidied(value: unknown, depth = 0): unknown {
  if (isMissing(value)) value.fail();
  // One that refuses to be printed does so now, while the place is known.
  if (value instanceof Callable) toText(value);
  if (value instanceof NamedTuple || !(Array.isArray(value) || isMapping(value))) return value;
  checkDepth(depth);
  if (Array.isArray(value)) {
    return walked(value)
      .filter((item) => item !== OMIT)
      .map((item) => tidied(item, depth + 1));
  }
  const entries = dictEntries(value).filter(([, item]) => item !== OMIT);
  return new Dict(entries.map(([key, item]) => [key, tidied(item, depth + 1)]));
}
