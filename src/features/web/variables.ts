import { isMap, isPromise } from "../../core/errors/realms.ts";
import { isPlainObject } from "../../core/values/kinds.ts";
import { originalOf } from "../../core/values/stand-in.ts";

/** The variables of one view, gathered from the layer that counts most down to the one that counts least. */
export class Variables {
  readonly values: Record<string, unknown> = Object.create(null);

  /** Adds the names that are still free. A getter stays lazy, and an instance keeps its methods. */
  addBelow(layer: object | undefined | null, role = "the context"): this {
    if (layer === undefined || layer === null) return this;
    if (typeof layer !== "object") throw new TypeError(`${role} must be an object or a Map, not a ${typeof layer}`);
    if (isMap(layer)) for (const [name, value] of layer) this.#add(name, value);
    else if (isPlainObject(layer)) this.#addMembers(layer, layer, Object.keys(layer));
    else {
      for (let holder = layer; Object.getPrototypeOf(holder); holder = Object.getPrototypeOf(holder)) {
        this.#addMembers(
          layer,
          holder,
          Object.getOwnPropertyNames(holder).filter((name) => name !== "constructor"),
        );
      }
    }
    return this;
  }

  /** Puts `standIn` in the place of a variable that holds `original`. */
  replace(name: string, original: unknown, standIn: unknown): void {
    if (Object.getOwnPropertyDescriptor(this.values, name)?.value === original) this.values[name] = standIn;
  }

  /** Calls `onRead` whenever the variable, if there is one, is looked up. */
  watch(name: string, onRead: () => void): void {
    const held = Object.getOwnPropertyDescriptor(this.values, name);
    if (!held) return;
    const get = (): unknown => {
      onRead();
      return held.get ? held.get() : held.value;
    };
    Object.defineProperty(this.values, name, { get });
  }

  /** The variables for the application's code, which expects its own request and session. */
  originals(): Record<string, unknown> {
    const descriptors = Object.getOwnPropertyDescriptors(this.values);
    for (const held of Object.values(descriptors)) if (held.value) held.value = originalOf(held.value);
    return Object.create(null, descriptors);
  }

  #addMembers(layer: object, holder: object, names: readonly string[]): void {
    for (const name of names) {
      const { get, value } = Object.getOwnPropertyDescriptor(holder, name) ?? {};
      if (!get) this.#add(name, typeof value === "function" && holder !== layer ? value.bind(layer) : value);
      else if (!(name in this.values))
        Object.defineProperty(this.values, name, { get: get.bind(layer), enumerable: true, configurable: true });
    }
  }

  #add(name: string, value: unknown): void {
    // Slow data may fail before the template waits for it, or never be read. That must not end the process.
    if (isPromise(value)) value.catch(() => {});
    if (value !== undefined && !(name in this.values)) this.values[name] = value;
  }
}
