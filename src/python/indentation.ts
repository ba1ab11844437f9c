import { isStr } from "../values/markup.ts";
import { reserveText } from "../values/render.ts";
import { requireDefined } from "../values/undefined.ts";
import { intArgument } from "./arguments.ts";

/** A width as that many spaces, or a string as it is. */
export function indentation(width: unknown): string {
  if (isStr(width)) return width.toString();
  requireDefined(width);
  const count = Math.max(0, intArgument(width));
  reserveText(count);
  return " ".repeat(count);
}
