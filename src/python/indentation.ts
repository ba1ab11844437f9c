import { isStr } from "../core/values/markup.ts";
import { repeatText } from "../core/values/texts.ts";
import { requireDefined } from "../core/values/undefined.ts";
import { intArgument } from "./arguments.ts";

/** A width as that many spaces, or a string as it is. */
export function indentation(width: unknown): string {
  if (isStr(width)) return width.toString();
  requireDefined(width);
  return repeatText(" ", Math.max(0, intArgument(width)));
}
