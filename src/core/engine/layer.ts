/** Named things on top of others, which it sees as they change and never changes itself. */
export class Layer<T> implements ReadonlyMap<string, T> {
  readonly own = new Map<string, T>();
  below: ReadonlyMap<string, T>;
  readonly #adapt: ((value: T, name: string) => T) | undefined;

  /** `adapt` gives what to show in place of each thing below. */
  constructor(below: ReadonlyMap<string, T>, adapt?: (value: T, name: string) => T) {
    this.below = below;
    this.#adapt = adapt;
  }

  get(name: string): T | undefined {
    const own = this.own.get(name);
    if (own !== undefined) return own;
    const value = this.below.get(name);
    return this.#adapt && value !== undefined ? this.#adapt(value, name) : value;
  }

  has(name: string): boolean {
    return this.own.has(name) || this.below.has(name);
  }

  get size(): number {
    return this.#flatten().size;
  }

  keys(): MapIterator<string> {
    return this.#flatten().keys();
  }

  values(): MapIterator<T> {
    return this.#flatten().values();
  }

  entries(): MapIterator<[string, T]> {
    return this.#flatten().entries();
  }

  forEach(visit: (value: T, name: string, map: ReadonlyMap<string, T>) => void): void {
    for (const [name, value] of this) visit(value, name, this);
  }

  [Symbol.iterator](): MapIterator<[string, T]> {
    return this.entries();
  }

  #flatten(): Map<string, T> {
    return new Map([...this.below.keys(), ...this.own.keys()].map((name) => [name, this.get(name) as T]));
  }
}
