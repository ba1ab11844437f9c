import { isDate, isMap, isSet } from "../core/errors/realms.ts";
import { listed, walked } from "../core/values/collections.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { isPlainObject, typeName } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { isThenable } from "../core/values/maybe-promise.ts";
import { Float } from "../core/values/numbers.ts";
import { dissected } from "../core/values/texts.ts";
import { isUndefined } from "../core/values/undefined.ts";
import { dateRepr, WrittenDate } from "./datetime.ts";

/** What the key of a `cache` tag holds. Values with the same `text` and `types` have the same content. */
export interface FragmentKey {
  /** JSON in which `1` is written like `"1"`, so that an id from a URL can name a key that is to be deleted. */
  readonly text: string;
  /** The place and type of each single value that is not a plain string. */
  readonly types: string;
}

/** A query or a form, which as a dict shows only one value for each name. */
interface MultiDict {
  getlist?(name: unknown): unknown;
}

/** Gives nothing for a value whose content cannot be seen in full: two such might share a key, and so a fragment. */
export function fragmentKey(key: unknown): FragmentKey | undefined {
  const open = new Set<object>();
  let [types, count, isKnown] = ["", 0, true];

  function unknowable(): void {
    isKnown = false;
  }

  function single(value: unknown, text: string | null): string | null {
    if (typeof value !== "string")
      types += ` ${count}:${value instanceof WrittenDate ? dateRepr(value) : typeName(value)}`;
    return text && dissected(text);
  }

  function content(value: unknown): unknown {
    count++;
    if (!isKnown || isUndefined(value) || isThenable(value)) return unknowable();
    if (value === null) return single(value, null);
    if (isStr(value) || value instanceof Float || /number|bigint|boolean/.test(typeof value))
      return single(value, String(value));
    if (isDate(value)) return single(value, value.toJSON());
    if (value instanceof EngineObject) return value.hashKey ? single(value, value.hashKey()) : unknowable();
    if (typeof value !== "object" || open.has(value)) return unknowable();
    open.add(value);
    const parts = compound(value);
    open.delete(value);
    return parts;
  }

  function compound(value: object): unknown {
    if (Array.isArray(value)) return Array.from(walked(value), content);
    if (isPlainObject(value)) return { fields: fields(value) };
    if (isSet(value)) return { set: listed(value.size, value).map(content), fields: fields(value) };
    if (isMap(value)) {
      const entries = Array.from(value, ([name, item]) => [name, (value as MultiDict).getlist?.(name) ?? item]);
      return { map: content(entries), fields: fields(value) };
    }
    // Private fields cannot be read, so an instance has to say who it is, as a model of Django's does.
    const text = typeof value.toString === "function" ? value.toString() : undefined;
    if (typeof text !== "string" || text.startsWith("[object ")) return unknowable();
    return { type: typeName(value), text: content(text), fields: fields(value) };
  }

  function fields(owner: object): unknown[] {
    return walked(Object.entries(Object.getOwnPropertyDescriptors(owner))).map(([name, { get, value }]) =>
      get ? unknowable() : [content(name), content(value)],
    );
  }

  const text = JSON.stringify(content(key));
  return isKnown ? { text, types } : undefined;
}
