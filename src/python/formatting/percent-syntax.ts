import { append } from "../../core/values/collections.ts";
import { appendText, scanned } from "../../core/values/texts.ts";
import { memoByText } from "../text-memo.ts";

/** A width or precision of `*`, which the next argument gives. */
export const STAR = -1;

/** One `%` and what follows it. */
export interface PercentField {
  /** The text since the field before. */
  readonly lead: string;
  /** What stands between brackets; `null` if they are never closed. */
  readonly key: string | null | undefined;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** Empty where the format ends too soon. */
  readonly type: string;
}

export interface PercentFormat {
  readonly fields: readonly PercentField[];
  readonly tail: string;
}

const SPECIFIER = /([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/sy;

/** An error stays in the result, to be raised in its turn among the errors of the arguments. */
function parse(format: string): PercentFormat {
  const fields: PercentField[] = [];
  let [lead, offset] = ["", 0];
  for (let mark = scanned(format).indexOf("%"); mark >= 0; mark = format.indexOf("%", offset)) {
    lead = appendText(lead, format.slice(offset, mark));
    offset = mark + 1;
    if (format[offset] === "%") {
      lead += format[offset++];
      continue;
    }
    const keyEnd = format[offset] === "(" ? closingBracket(format, offset) : undefined;
    const key = keyEnd === undefined ? undefined : keyEnd < format.length ? format.slice(offset + 1, keyEnd) : null;
    SPECIFIER.lastIndex = keyEnd === undefined ? offset : Math.min(keyEnd + 1, format.length);
    const [, flags = "", width = "", precision, type = ""] = SPECIFIER.exec(format) as RegExpExecArray;
    offset = SPECIFIER.lastIndex;
    append(fields, {
      lead,
      key,
      flags,
      width: countOf(width),
      precision: precision === undefined ? undefined : countOf(precision),
      type,
    });
    lead = "";
  }
  return { fields, tail: lead + format.slice(offset) };
}

function countOf(digits: string): number {
  return digits === "*" ? STAR : Number(digits);
}

/** A key may hold brackets of its own. Gives the format's length where there is no match. */
function closingBracket(format: string, opening: number): number {
  for (let offset = opening, depth = 0; offset < format.length; offset++) {
    if (format[offset] === "(") depth++;
    else if (format[offset] === ")" && --depth === 0) return offset;
  }
  return format.length;
}

export const parsePercentFormat = /* @__PURE__ */ memoByText(parse);
