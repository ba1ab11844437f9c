import { fail } from "../core/errors/errors.ts";
import { isDate } from "../core/errors/realms.ts";
import { NativeFunction } from "../core/values/callable.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { failType } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { offsetAt, offsetName, wallTime, type Zone, zoneRepr } from "./datetime.ts";
import { Timedelta, timedeltaOf } from "./timedelta.ts";

/** What a date's `tzinfo` holds: Python's `timezone` for an offset, and its `ZoneInfo` for a name. */
export class Timezone extends EngineObject {
  readonly zone: Zone;

  constructor(zone: Zone) {
    super();
    this.zone = zone;
  }

  get typeName(): string {
    return typeof this.zone === "string" ? "ZoneInfo" : "timezone";
  }

  override getAttribute(name: string): unknown {
    const { zone } = this;
    if (name === "key") return typeof zone === "string" ? zone : undefined;
    if (name !== "utcoffset" && name !== "tzname") return undefined;
    return new NativeFunction(name, ["dt"], (date: unknown) => {
      if (typeof zone === "string" && !isDate(date)) return null;
      const offset = typeof zone === "string" ? offsetAt(wallTime(date as Date).clock, zone) : zone;
      return name === "tzname" ? offsetName(offset) : offsetDelta(offset);
    });
  }

  override hashKey(): string {
    return `timezone ${this.zone}`;
  }

  override text(): string {
    return typeof this.zone === "string" ? this.zone : offsetName(this.zone);
  }

  override repr(): string {
    return zoneRepr(this.zone);
  }
}

export function offsetDelta(offset: number): Timedelta {
  return timedeltaOf(0, offset * 60);
}

/** A `tzinfo`, or the name of a zone. */
export function zoneArgument(value: unknown): Zone {
  if (value instanceof Timezone) return value.zone;
  if (!isStr(value)) failType("a time zone or its name", value);
  const name = value.toString();
  try {
    offsetAt(new Date(0), name);
  } catch {
    fail(`unknown time zone '${name}'`);
  }
  return name;
}

function makeTimezone(offset: Timedelta | string): Timezone {
  if (!(offset instanceof Timedelta)) return new Timezone(zoneArgument(offset));
  const minutes = Number(offset.total) / 60e6;
  if (!Number.isInteger(minutes) || Math.abs(minutes) >= 24 * 60) {
    fail("the offset of a time zone must be whole minutes, and less than a day");
  }
  return new Timezone(minutes);
}

/**
 * Python's `timezone`, to add as a global. It also takes the name of a zone, as `ZoneInfo` does.
 *
 * @example
 * env.addGlobal("timezone", timezone); // {{ sent.astimezone(timezone.utc) }}
 */
export const timezone: { (offset: Timedelta | string): Timezone; readonly utc: Timezone } =
  /* @__PURE__ */ Object.assign((offset: Timedelta | string) => makeTimezone(offset), {
    utc: /* @__PURE__ */ new Timezone(0),
  });
