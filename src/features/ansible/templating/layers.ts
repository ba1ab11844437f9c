import { merged, type Variables } from "../inventory/overriding.ts";
import { ComputedDict } from "./computed-dict.ts";
import { Unknown } from "./unknown.ts";

/** A layer of variables, which need not be a `Map`. */
export interface Layer {
  get(name: string): unknown;
  keys(): Iterable<string>;
}

/** The layer of what may or may not be set. Without `names`, it cannot be listed, for the reason that `why` gives for `*`. */
export function gaps(why: (name: string) => Unknown | undefined, names?: readonly string[]): Layer {
  return { get: why, keys: () => names ?? why("*")?.fail() ?? [] };
}

/** Later layers override earlier ones. Nothing is copied, so making one takes the same time whatever they hold. */
class LayeredDict extends ComputedDict {
  readonly #layers: readonly (Layer | undefined)[];
  readonly #mergesDicts: boolean;

  constructor(layers: readonly (Layer | undefined)[], mergesDicts: boolean) {
    super();
    this.#layers = layers;
    this.#mergesDicts = mergesDicts;
  }

  override get(key: unknown): unknown {
    if (typeof key !== "string") return undefined;
    let value: unknown;
    for (let index = this.#layers.length - 1; index >= 0; index--) {
      const lower = this.#layers[index]?.get(key);
      if (lower === undefined) continue;
      if (!this.#mergesDicts) return lower;
      value = value === undefined ? lower : merged(lower, value);
    }
    return value;
  }

  override has(key: unknown): boolean {
    const value = this.get(key);
    return value instanceof Unknown ? value.fail() : value !== undefined;
  }

  override get size(): number {
    return [...this.keys()].filter((key) => this.has(key)).length;
  }

  override keys(): MapIterator<unknown> {
    return new Set(this.#layers.flatMap((layer) => [...(layer?.keys() ?? [])])).values();
  }
}

/** A view of the layers as one, which must not be changed. */
export function stacked(layers: readonly (Layer | undefined)[], mergesDicts = false): Variables {
  return new LayeredDict(layers, mergesDicts) as Variables;
}
