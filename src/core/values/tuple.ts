/** An array that prints and compares as Python's tuple. */
export class Tuple extends Array<unknown> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

/** A tuple whose items also have names, as the groups of `groupby` have. */
export class NamedTuple extends Tuple {
  readonly #names: readonly string[];

  constructor(names: readonly string[], items: readonly unknown[]) {
    super();
    this.#names = names;
    this.push(...items);
  }

  field(name: string): unknown {
    return this[this.#names.indexOf(name)];
  }
}

export function tuple(items: readonly unknown[]): Tuple {
  const result = new Tuple();
  for (let index = 0; index < items.length; index++) result[index] = items[index];
  return result;
}

/** `items` as a tuple if `model` is one. */
export function likeSequence(model: readonly unknown[], items: unknown[]): unknown[] {
  return model instanceof Tuple ? tuple(items) : items;
}
