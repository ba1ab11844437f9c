import { NativeFunction } from "../../../core/values/callable.ts";
import { StrictChainableUndefined } from "../../../core/values/undefined.ts";
import { WrittenDate, wallTime } from "../../../python/datetime.ts";
import { strftime } from "../../../python/formatting/strftime.ts";
import { toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { OMIT } from "../templating/output.ts";
import { withoutZone } from "./variables.ts";

function now(utc: unknown = false, format: unknown = null): unknown {
  const moment = isTruthy(utc) ? new WrittenDate(Date.now(), true) : withoutZone(new Date());
  return isTruthy(format) ? strftime(wallTime(moment), toText(format)) : moment;
}

function undef(hint: unknown = null): unknown {
  return new StrictChainableUndefined({
    hint: toText(hint ?? "a variable that is set to undef() has to be overridden"),
  });
}

export const GLOBALS: Readonly<Record<string, unknown>> = {
  now: new NativeFunction("now", ["utc?", "fmt?"], now),
  omit: OMIT,
  undef: new NativeFunction("undef", ["hint?"], undef),
};
