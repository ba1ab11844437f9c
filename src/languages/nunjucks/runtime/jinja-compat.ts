import { fail } from "../../../core/errors/errors.ts";
import { type Callable, define, type Fields, getMember, isObject, readMember } from "./members.ts";

/** What `installJinjaCompat` adds: some of Python's methods, which win over keys of the same name, and slices. */

type Methods<Owner> = Readonly<Record<string, (owner: Owner, ...args: never[]) => unknown>>;

function indexIn(list: unknown[], item: unknown): number {
  const index = list.indexOf(item);
  return index < 0 ? fail("ValueError") : index;
}

const LIST_METHODS: Methods<unknown[]> = {
  pop(list, index?: number) {
    if (index === undefined) return list.pop();
    return index < 0 || index >= list.length ? fail("KeyError") : list.splice(index, 1);
  },
  append: (list, item) => list.push(item),
  remove: (list, item) => list.splice(indexIn(list, item), 1),
  count: (list, item) => list.filter((other) => other === item).length,
  index: indexIn,
  find: (list, item) => list.indexOf(item),
  insert: (list, index: number, item) => list.splice(index, 0, item),
};

/** An inherited method keeps its owner. */
function valueIn(dict: Fields, key: unknown): unknown {
  const name = String(key);
  return Object.hasOwn(dict, name) ? readMember(dict, name) : getMember(dict, name);
}

function take(dict: Fields, key: string): unknown {
  const value = valueIn(dict, key);
  delete dict[key];
  return value;
}

const DICT_METHODS: Methods<Fields> = {
  items: Object.entries,
  iteritems: Object.entries,
  values: Object.values,
  itervalues: Object.values,
  keys: Object.keys,
  iterkeys: Object.keys,
  get(dict, key, fallback) {
    const value = valueIn(dict, key);
    return value === undefined ? fallback : value;
  },
  has_key: (dict, key) => Object.hasOwn(dict, key),
  pop(dict, key, fallback?: unknown) {
    if (readMember(dict, key) !== undefined) return take(dict, key);
    return fallback === undefined ? fail("KeyError") : fallback;
  },
  popitem(dict) {
    const key = Object.keys(dict)[0] ?? fail("KeyError");
    return [key, take(dict, key)];
  },
  setdefault(dict, key, fallback: unknown = null) {
    if (!(key in dict)) define(dict, String(key), fallback);
    return valueIn(dict, key);
  },
  update(dict, other?: object) {
    for (const [key, value] of Object.entries(other ?? {})) define(dict, key, value);
    return null;
  },
};

export function getPythonMember(owner: unknown, key: unknown): unknown {
  const methods = Array.isArray(owner) ? LIST_METHODS : isObject(owner) ? DICT_METHODS : {};
  if (typeof key !== "string" || !Object.hasOwn(methods, key)) return getMember(owner, key);
  return (...args: unknown[]): unknown => ((methods as Fields)[key] as Callable)(owner, ...args);
}

/** Always a list, even of a string. */
export function getSlice(owner: ArrayLike<unknown> | undefined, bounds: readonly (number | null)[]): unknown[] {
  const length = owner?.length ?? 0;
  const step = bounds[2] ?? 1;
  const position = (bound: number | null | undefined, fallback: number): number =>
    bound === null || bound === undefined ? fallback : bound < 0 ? bound + length : bound;
  if (step === 0) fail("a slice's step cannot be zero");
  const stop = position(bounds[1], step < 0 ? -1 : length);
  const items: unknown[] = [];
  for (let index = position(bounds[0], step < 0 ? length - 1 : 0); index >= 0 && index <= length; index += step) {
    if (step > 0 ? index >= stop : index <= stop) break;
    items.push(getMember(owner, index));
  }
  return items;
}
