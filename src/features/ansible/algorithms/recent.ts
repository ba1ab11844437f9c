/** Remembers the results for the keys that were last asked for, up to a number of keys and of their characters. */
export class Recent<Value> {
  /** From the least to the most recently used. */
  readonly #values = new Map<string, Value>();
  readonly #maxKeys: number;
  #characters = 0;

  constructor(maxKeys: number) {
    this.#maxKeys = maxKeys;
  }

  get(key: string, make: () => Value): Value {
    const value = this.#values.get(key) ?? make();
    if (!this.#values.delete(key)) this.#characters += key.length;
    this.#values.set(key, value);
    while (this.#values.size > this.#maxKeys || (this.#characters > MAX_CHARACTERS && this.#values.size > 1)) {
      const [oldest = ""] = this.#values.keys();
      this.#values.delete(oldest);
      this.#characters -= oldest.length;
    }
    return value;
  }
}

const MAX_CHARACTERS = 4_000_000;

/** More templates than the variables of a large play hold, so that each host finds them compiled. */
export const MAX_TEMPLATES = 4000;
