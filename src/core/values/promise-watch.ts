import { isMap, isSet } from "../errors/realms.ts";
import { Opaque } from "./engine-object.ts";
import { originalOf } from "./stand-in.ts";

/** How many values may wait for a search, and so be kept alive. */
const MAX_PENDING = 4096;
/** An object with no more parts than this, none of them an object, is quicker to search again than to remember. */
const FEW_PARTS = 16;
/** From this many parts up, a collection is not searched again for each render that shares it. */
const MANY_PARTS = 1000;
/** How many objects a glance opens, and how many items of each list. */
const GLANCE_OBJECTS = 16;
const GLANCE_ITEMS = 2;

/** The large collections that have been searched, each with the size that it had. */
const searched = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * A promise that rejects while nobody listens ends the process, and a template listens only once it gets there. So
 * before a render lets other code run, this subscribes to each promise in its data. The template still meets the
 * rejection where it reads the promise. A search runs none of the application's code.
 */
export class PromiseWatch {
  readonly #pending: object[] = [];
  #seen: WeakSet<object> | undefined = undefined;
  #lasting: object | undefined = undefined;

  /** Notes a value that outlasts the render, and is so no concern of one that never waits. */
  addLasting(value: object): void {
    this.#lasting = value;
  }

  /** Notes a value for the next search. */
  add(value: unknown): void {
    if (isObject(value) && this.#pending.push(value) > MAX_PENDING) this.search();
  }

  /** Subscribes to all promises in the values noted so far, and later to those in their results. */
  search(): void {
    const pending = this.#pending;
    if (this.#lasting) pending.push(this.#lasting);
    this.#lasting = undefined;
    for (let value = pending.pop(); value; value = pending.pop()) {
      this.#seen ??= new WeakSet();
      if (this.#seen.has(value) || isClosed(value)) continue;
      if (this.#subscribe(value) || this.#open(value)) this.#seen.add(value);
    }
  }

  /** For the end of a render that met no promise. Most data has none, and a search would cost as much as the render. */
  glance(): void {
    if (deservesSearch(this.#pending)) this.search();
  }

  /** Never calls the object's own `then`, which would start a lazy query. */
  #subscribe(value: object): boolean {
    if (!("then" in value)) return false;
    try {
      const searchResult = (result: unknown): void => {
        this.add(result);
        this.search();
      };
      Promise.prototype.then.call(value, searchResult, () => {});
      return true;
    } catch {
      return false;
    }
  }

  /** Notes the parts of an object, and says whether it is worth remembering. */
  #open(value: object): boolean {
    if (searched.get(value) === sizeOf(value) && !deservesSearch([value])) return true;
    const pending = this.#pending;
    const before = pending.length;
    const count = pushParts(value, pending, Infinity);
    if (count >= MANY_PARTS && !pending.slice(before).some(mayBePromise)) searched.set(value, sizeOf(value));
    return count > FEW_PARTS || pending.length > before;
  }
}

/** For values that have to wait outside a render. */
export function watchPromises(...values: unknown[]): void {
  const watch = new PromiseWatch();
  for (const value of values) watch.add(value);
  watch.search();
}

/** Whether a promise lies near the top. An object with very many keys counts too, so that they are listed only once. */
function deservesSearch(values: readonly object[]): boolean {
  const queue = [...values];
  for (let index = 0; index < queue.length; index++) {
    const value = queue[index] as object;
    if (isClosed(value)) continue;
    if ("then" in value) return true;
    if (index >= GLANCE_OBJECTS || searched.get(value) === UNKNOWN_SIZE) continue;
    if (pushParts(value, queue, GLANCE_ITEMS) >= MANY_PARTS) return true;
  }
  return false;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function mayBePromise(value: object): boolean {
  return !isClosed(value) && "then" in value;
}

let isProxy: ((value: object) => boolean) | undefined;

/** Whether an object cannot hold the application's promises, or runs code when it is looked into. */
function isClosed(value: object): boolean {
  // Only Node and its like can tell every proxy.
  isProxy ??=
    globalThis.process?.getBuiltinModule?.("node:util")?.types.isProxy ?? ((other) => originalOf(other) !== other);
  return isProxy(value) || value instanceof Opaque || ArrayBuffer.isView(value);
}

/** Counting the keys of an object takes as long as listing them. */
const UNKNOWN_SIZE = -1;

/** A subclass of `Map` or `Set` may make its items on demand, so this file asks the built-in class. */
function builtinClassOf(value: object): Map<unknown, unknown> | Set<unknown> | undefined {
  return isMap(value) ? Map.prototype : isSet(value) ? Set.prototype : undefined;
}

function sizeOf(value: object): number {
  if (Array.isArray(value)) return value.length;
  const builtin = builtinClassOf(value);
  return builtin ? Reflect.get(builtin, "size", value) : UNKNOWN_SIZE;
}

/** Appends the objects among the fields, or among the first `limit` items. Gives the number of parts that it saw. */
function pushParts(value: object, parts: object[], limit: number): number {
  let count = 0;
  const builtin = builtinClassOf(value);
  if (builtin) {
    for (const item of builtin.values.call(value as never)) {
      if (isObject(item)) parts.push(item);
      if (++count === limit) break;
    }
    return count;
  }
  if (Array.isArray(value)) {
    for (const end = Math.min(value.length, limit); count < end && count in value; count++) {
      const item = heldUnder(value, count);
      if (isObject(item)) parts.push(item);
    }
    // A list with holes may be far longer than it has items, so it is read by its keys.
    if (count === value.length || count === limit) return count;
  }
  const keys = Object.keys(value);
  for (const key of keys) {
    const field = heldUnder(value, key);
    if (isObject(field)) parts.push(field);
  }
  return keys.length;
}

/** A getter is given, and not called. This is several times quicker than a descriptor. */
function heldUnder(owner: object, key: PropertyKey): unknown {
  return (Object.prototype as Accessors).__lookupGetter__.call(owner, key) ?? Reflect.get(owner, key);
}

/** In the language's standard, but not in TypeScript's types. */
interface Accessors {
  __lookupGetter__(key: PropertyKey): unknown;
}
