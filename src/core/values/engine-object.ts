/** The base of the engine's own objects. A template never sees their JavaScript properties. */
export abstract class Opaque {
  /**
   * Generated code reads this mark at each attribute site, where it costs nothing for application data.
   * @internal
   */
  get $engine(): true {
    return true;
  }
}

/** An engine object that shows templates the attributes it chooses: a loop, a macro, a namespace. */
export abstract class EngineObject extends Opaque {
  /** The name of the matching Python type. */
  abstract get typeName(): string;

  /** Gives `undefined` where there is no such attribute. */
  getAttribute(_name: string): unknown {
    return undefined;
  }

  /** The length, for an object that has one. */
  size(): number | undefined {
    return undefined;
  }

  /** Python's `repr`; `show` gives that of a part. */
  repr(_show: (part: unknown) => string): string {
    return `<${this.typeName} object>`;
  }

  /** Python's `str`, where it differs from `repr`. */
  text?(): string;

  /** The text as HTML, for an object that is safe as it is. */
  html?(): string;

  /** Python's `format`, with a spec that is not empty. */
  format?(spec: string): string;

  /** Python's `bool`, where the length does not decide it. */
  isTruthy?(): boolean;

  /** For a sequence: the item at an index that may count from the end, or `undefined`. */
  element?(index: number): unknown;

  /** For a sequence: a slice of `count` items. */
  pick?(start: number, step: number, count: number): unknown;

  /** Python's `item in this`, where it is more than a search among the items. */
  contains?(item: unknown): boolean;

  /** For an object that is equal to others by value: a text that just those share. */
  hashKey?(): string;

  /** Python's `==`, where `hashKey` does not decide it. */
  equals?(other: unknown): boolean;

  /** Negative, zero or positive, or `undefined` if the two have no order. */
  compareTo?(other: unknown): number | undefined;

  /** The result of a binary operator, or `undefined` if it does not take this other operand. */
  operate?(symbol: string, other: unknown, isOnRight: boolean): unknown;

  /** The result of a sign or of `abs`, for a value that has one. */
  unary?(symbol: "+" | "-" | "abs"): unknown;
}
