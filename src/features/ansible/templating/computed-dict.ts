import { Dict } from "../../../core/values/dict.ts";

/** A dict that stores nothing in its `Map`, so its values and entries come from its own `keys` and `get`. */
export abstract class ComputedDict extends Dict {
  override values(): MapIterator<unknown> {
    return Array.from(this.keys(), (key) => this.get(key)).values();
  }

  override entries(): MapIterator<[unknown, unknown]> {
    return Array.from(this.keys(), (key): [unknown, unknown] => [key, this.get(key)]).values();
  }

  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return this.entries();
  }
}
