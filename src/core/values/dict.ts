import { fail } from "../errors/errors.ts";
import { isDate, isMap, isSet } from "../errors/realms.ts";
import { listed, walked } from "./collections.ts";
import { censusOf, isCurrent, LARGE_DICT, noteKeys } from "./dict-census.ts";
import { EngineObject } from "./engine-object.ts";
import { isList, isMapping, type Mapping, type PlainObject, typeName } from "./kinds.ts";
import { isStr } from "./markup.ts";
import { int, isIntegral, isNumeric, magnitude } from "./numbers.ts";
import { active, spend } from "./render.ts";
import { scanned } from "./texts.ts";
import { Tuple, tuple } from "./tuple.ts";
import { asUndefined, isUndefined } from "./undefined.ts";

/** A `Map` with Python's idea of the same key: `1`, `1.0` and `true` are one key, and so are equal tuples. */
export class Dict extends Map<unknown, unknown> {
  /** The key as first stored, by its canonical form, where the two differ. */
  #spellings: Map<unknown, unknown> | undefined;
  /** One token for each distinct compound key, by its digest. */
  #tokens: Map<string, symbol> | undefined;
  #identities: Map<unknown, number> | undefined;

  constructor(entries: Iterable<readonly [unknown, unknown]> = []) {
    super();
    for (const [key, value] of entries) this.set(key, value);
  }

  override get(key: unknown): unknown {
    return super.get(this.#stored(key));
  }

  override has(key: unknown): boolean {
    spend(1);
    return super.has(this.#stored(key));
  }

  override set(key: unknown, value: unknown): this {
    spend(1);
    const stored = this.#stored(key);
    if (stored === key || super.has(stored)) return super.set(stored, value);
    this.#spellings ??= new Map();
    this.#spellings.set(this.#canonical(key), key);
    return super.set(key, value);
  }

  override delete(key: unknown): boolean {
    const stored = this.#stored(key);
    this.#spellings?.delete(this.#canonical(key));
    return super.delete(stored);
  }

  override clear(): void {
    this.#spellings = undefined;
    super.clear();
  }

  #stored(key: unknown): unknown {
    const canonical = typeof key === "string" ? scanned(key) : this.#canonical(key);
    return this.#spellings?.get(canonical) ?? canonical;
  }

  #canonical(key: unknown): unknown {
    if (!(key instanceof Tuple || isDate(key) || (key instanceof EngineObject && key.hashKey))) return scalarKey(key);
    const digest = this.#digest(key);
    this.#tokens ??= new Map();
    if (!this.#tokens.has(digest)) this.#tokens.set(digest, Symbol());
    return this.#tokens.get(digest);
  }

  #digest(key: unknown): string {
    spend(1);
    if (key instanceof Tuple) return `(${key.map((part) => this.#digest(part))})`;
    if (isDate(key)) return `@${key.getTime()}.${(key as { spareMicroseconds?(): number }).spareMicroseconds?.() ?? 0}`;
    if (key instanceof EngineObject && key.hashKey) return JSON.stringify(key.hashKey());
    const scalar = scalarKey(key);
    this.#identities ??= new Map();
    if (!this.#identities.has(scalar)) this.#identities.set(scalar, this.#identities.size);
    return String(this.#identities.get(scalar));
  }
}

/** The one JavaScript value that stands for all keys equal to this one. */
function scalarKey(key: unknown): unknown {
  if (isStr(key)) return scanned(key.toString());
  if (isNumeric(key)) {
    const value = magnitude(key);
    return (typeof value === "bigint" || Number.isInteger(value)) && !Number.isSafeInteger(value)
      ? int(BigInt(value))
      : value;
  }
  if (isUndefined(key)) {
    // A strict undefined refuses to be compared, and so to be a key.
    asUndefined(key).equals(key);
    return undefined;
  }
  if (!isHashable(key)) fail(`a ${typeName(key)} cannot be a key, since it can change`);
  return key;
}

export function isHashable(key: unknown): boolean {
  if (typeof key !== "object") return true;
  spend(1);
  if (key instanceof Tuple) return key.every(isHashable);
  return !(isList(key) || isMapping(key) || isSet(key));
}

/** A plain object cannot tell the key `1` from `"1"`, so an int finds its digits. */
function propertyKey(key: unknown): string | undefined {
  if (typeof key === "string") return scanned(key);
  const scalar = scalarKey(key);
  return typeof scalar === "string" || (isIntegral(scalar) && typeof key !== "boolean") ? String(scalar) : undefined;
}

function mapKey(map: Map<unknown, unknown>, key: unknown): unknown {
  if (map instanceof Dict) return key;
  return typeof key !== "string" && map.has(key) ? key : scalarKey(key);
}

/** Gives `undefined` for a missing key. */
export function dictGet(dict: Mapping, key: unknown): unknown {
  if (isMap(dict)) return dict.get(mapKey(dict, key));
  const property = propertyKey(key);
  return property !== undefined && Object.hasOwn(dict, property) ? dict[property] : undefined;
}

/** As in its JSON, a key of the application's dict that holds `undefined` is absent. */
export function dictHas(dict: Mapping, key: unknown): boolean {
  if (isMap(dict)) return dict instanceof Dict ? dict.has(key) : dictGet(dict, key) !== undefined;
  const property = propertyKey(key);
  return property !== undefined && hasValue(dict, property);
}

/** A getter counts as a value, since it may run only when a template reads it. */
function hasValue(object: PlainObject, key: string): boolean {
  const property = Reflect.getOwnPropertyDescriptor(object, key);
  return property !== undefined && (property.value !== undefined || property.get !== undefined);
}

export function dictSet(dict: Mapping, key: unknown, value: unknown): void {
  noteMutation(value);
  if (dict instanceof Dict) {
    dict.set(key, value);
    return;
  }
  const isNew = !dictHas(dict, key);
  if (isMap(dict)) {
    // A key that held `undefined` was absent, so it goes to the end.
    if (isNew) dict.delete(mapKey(dict, key));
    dict.set(mapKey(dict, key), value);
  } else setProperty(dict, key, value, isNew);
  resize(dict, Number(value !== undefined) - Number(!isNew));
}

function resize(dict: Mapping, change: number): void {
  const census = censusOf(dict);
  if (census) census.size += change;
}

function setProperty(dict: PlainObject, key: unknown, value: unknown, isNew: boolean): void {
  const property = propertyKey(key) ?? fail(`a plain object cannot have a ${typeName(key)} as a key; use a Map`);
  // JavaScript would call a function under `then` or `toJSON` without asking a sandbox.
  if (typeof value === "function") active.runtime.guard?.call(value);
  if (isNew) Reflect.deleteProperty(dict, property);
  // Assignment would run the setter of `__proto__`.
  const stored = Reflect.defineProperty(dict, property, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
  if (!stored) fail("the dict is frozen");
}

export function dictDelete(dict: Mapping, key: unknown): void {
  if (!dictHas(dict, key)) return;
  if (isMap(dict)) dict.delete(mapKey(dict, key));
  else if (!Reflect.deleteProperty(dict, propertyKey(key) as string)) fail("the dict is frozen");
  resize(dict, -1);
}

/** To be called with each value that a template puts into an existing list or dict. */
export function noteMutation(value: unknown): void {
  if (typeof value === "object") active.plainLists = undefined;
}

export function dictKeys(dict: Mapping): unknown[] {
  if (dict instanceof Dict) return listed(dict.size, dict.keys());
  return isMap(dict)
    ? only(listed(dict.size, dict.keys()), (key) => dict.get(key) !== undefined)
    : only(walked(Object.keys(dict)), (key) => hasValue(dict, key));
}

export function dictValues(dict: Mapping): unknown[] {
  const values = isMap(dict) ? listed(dict.size, dict.values()) : walked(Object.values(dict));
  return dict instanceof Dict ? values : only(values, (value) => value !== undefined);
}

export function dictEntries(dict: Mapping): [unknown, unknown][] {
  const entries: [unknown, unknown][] = isMap(dict) ? listed(dict.size, dict) : walked(Object.entries(dict));
  return dict instanceof Dict ? entries : only(entries, (entry) => entry[1] !== undefined);
}

/** `filter`, without a copy in the usual case that all pass. */
function only<T>(items: T[], passes: (item: T) => boolean): T[] {
  return items.every(passes) ? items : items.filter(passes);
}

export function dictSize(dict: Mapping): number {
  if (dict instanceof Dict) return dict.size;
  const census = censusOf(dict);
  if (isCurrent(census)) return census.size;
  const keys = dictKeys(dict);
  noteKeys(dict, keys);
  return keys.length;
}

export function dictHasKeys(dict: Mapping): boolean {
  if (dict instanceof Dict) return dict.size > 0;
  const census = censusOf(dict);
  if (census)
    return (isMap(dict) ? dict.get(census.witness) !== undefined : dictHas(dict, census.witness)) || dictSize(dict) > 0;
  if (isMap(dict)) return dict.values().next().value !== undefined || dictSize(dict) > 0;
  const keys = walked(Object.keys(dict));
  return keys.length > LARGE_DICT ? dictSize(dict) > 0 : keys.some((key) => hasValue(dict, key));
}

function pair(entry: readonly unknown[]): Tuple {
  spend(2);
  return tuple(entry);
}

/** What `keys()`, `values()` and `items()` return: a live view. */
export class DictView extends EngineObject {
  readonly dict: Mapping;
  readonly part: "keys" | "values" | "items";

  constructor(dict: Mapping, part: DictView["part"]) {
    super();
    this.dict = dict;
    this.part = part;
  }

  get typeName(): string {
    return `dict_${this.part}`;
  }

  toArray(): unknown[] {
    if (this.part === "items") return dictEntries(this.dict).map(pair);
    return this.part === "keys" ? dictKeys(this.dict) : dictValues(this.dict);
  }

  override size(): number {
    return dictSize(this.dict);
  }

  override repr(show: (part: unknown) => string): string {
    return `${this.typeName}(${show(this.toArray())})`;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.toArray().values();
  }
}

/** A set, or a view that Python lets act as one. */
export function isSetLike(value: unknown): value is Set<unknown> | DictView {
  return isSet(value) || (value instanceof DictView && value.part !== "values");
}
