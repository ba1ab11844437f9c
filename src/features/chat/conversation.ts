import { isDate, isMap, tagOf } from "../../core/errors/realms.ts";
import { Dict, dictEntries } from "../../core/values/dict.ts";
import { Opaque } from "../../core/values/engine-object.ts";
import { isPlainObject, type Mapping, type PlainObject } from "../../core/values/kinds.ts";
import { Markup } from "../../core/values/markup.ts";

/** Data is rarely this deep unless it holds itself, so only from here on are its objects remembered. */
const SUSPICIOUS_DEPTH = 24;

/**
 * Reads messages, tools and documents as Python would read their JSON, and measures them. Only what has to change is
 * copied, with the lists and dicts around it.
 */
export class ConversationReader {
  /** The length of all the strings that were read. */
  characters = 0;
  #seen: Map<object, unknown> | undefined = undefined;

  read(value: unknown, depth = 0): unknown {
    if (typeof value === "string") this.characters += value.length;
    if (typeof value !== "object" || value === null) return value;
    if (depth > SUSPICIOUS_DEPTH) this.#seen ??= new Map();
    if (this.#seen?.has(value)) return this.#seen.get(value);
    this.#seen?.set(value, value);
    const result = this.#object(value, depth + 1);
    this.#seen?.set(value, result);
    return result;
  }

  #object(value: object, depth: number): unknown {
    if (Array.isArray(value)) return this.#list(value, depth);
    const { toJSON } = value as PlainObject;
    if (typeof toJSON !== "function" && isPlainObject(value)) return this.#fields(value, depth);
    if (isMap(value)) return this.#entries(value, depth);
    if (value instanceof Opaque || value instanceof Markup || isDate(value) || ArrayBuffer.isView(value)) {
      return value;
    }
    const json: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (json !== value) return this.read(json, depth);
    return isInstance(value) ? this.#instance(value, depth) : value;
  }

  #list(list: readonly unknown[], depth: number): readonly unknown[] {
    let copy: unknown[] | undefined;
    for (let index = 0; index < list.length; index++) {
      const item = this.read(list[index], depth);
      if (Object.is(item, list[index])) continue;
      copy ??= [...list];
      copy[index] = item;
    }
    return copy ?? list;
  }

  #fields(object: PlainObject, depth: number): Mapping {
    let copy: PlainObject | undefined;
    let hasNumberKey = false;
    for (const key in object) {
      hasNumberKey ||= isNumberKey(key);
      const given = object[key];
      const value = this.read(given, depth);
      if (Object.is(value, given)) continue;
      copy ??= { ...object };
      copy[key] = value;
    }
    // In a plain object the int 1 would find the key "1".
    return hasNumberKey ? new Dict(dictEntries(copy ?? object)) : (copy ?? object);
  }

  #entries(map: Map<unknown, unknown>, depth: number): Mapping {
    let copy: Dict | undefined;
    for (const [key, given] of map) {
      const value = this.read(given, depth);
      if (Object.is(value, given)) continue;
      copy ??= new Dict(map);
      copy.set(key, value);
    }
    return copy ?? map;
  }

  /**
   * A getter is no part of the JSON, and so is not listed. But it may be all that shows a private `content`. The sandbox
   * lets a template read any key of a dict, so the fields that it would refuse are left out here.
   */
  #instance(instance: object, depth: number): Mapping {
    const data = Object.entries(instance).filter(
      ([name, value]) => !name.startsWith("_") && typeof value !== "function",
    );
    const fields = this.#fields(Object.fromEntries(data), depth);
    for (const name of gettersOf(instance)) {
      if (Object.hasOwn(fields, name)) continue;
      Object.defineProperty(fields, name, { get: () => new ConversationReader().read(Reflect.get(instance, name)) });
    }
    return fields;
  }
}

function isNumberKey(key: string): boolean {
  return key.charCodeAt(0) <= 0x39 && /^-?\d+$/.test(key);
}

/** Of the application's class, and not a `Set`, a promise or another of the language's own. */
function isInstance(value: object): boolean {
  return tagOf(value) === "[object Object]";
}

function* gettersOf(instance: object): Generator<string> {
  for (let holder = Object.getPrototypeOf(instance); holder; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!name.startsWith("_") && Object.getOwnPropertyDescriptor(holder, name)?.get) yield name;
    }
  }
}
