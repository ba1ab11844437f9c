// biome-ignore lint/suspicious/noExplicitAny: code written for @types/nunjucks leaves the parameters of its functions untyped
export type LooseFunction = (this: any, ...args: any[]) => any;

/** Events, and Nunjucks's way of making subclasses. */
export class Emitter {
  readonly #listeners = new Map<string, readonly LooseFunction[]>();

  /** A subclass with these members. `init` is its constructor, and `this.parent` the method that one replaces. */
  static extend<Class extends abstract new (...args: never[]) => Emitter>(
    this: Class,
    members: object & ThisType<InstanceType<Class> & Record<string, ReturnType<LooseFunction>>>,
  ): Class;
  static extend<Class extends abstract new (...args: never[]) => Emitter>(
    this: Class,
    name: string,
    members: object,
  ): Class;
  static extend(first: string | object, second?: object): unknown {
    // biome-ignore lint/complexity/noThisInStatic: it extends the class that it is called on
    const Subclass = class extends this {};
    for (const [name, member] of Object.entries(typeof first === "string" ? (second ?? {}) : first)) {
      const replaced = Reflect.get(Subclass.prototype, name);
      const isOverride = typeof member === "function" && typeof replaced === "function";
      Reflect.set(Subclass.prototype, name, isOverride ? withParent(member, replaced) : member);
    }
    return Subclass;
  }

  /** Adds a listener. */
  on(event: string, listener: LooseFunction): this {
    this.#listeners.set(event, [...this.listeners(event), listener]);
    return this;
  }

  /** The same as `on`. */
  addListener(event: string, listener: LooseFunction): this {
    return this.on(event, listener);
  }

  /** Adds a listener for the next such event only. */
  once(event: string, listener: LooseFunction): this {
    const single = (...args: unknown[]): unknown => listener.apply(this.off(event, single), args);
    return this.on(event, single);
  }

  /** Removes a listener. */
  off(event: string, listener: LooseFunction): this {
    this.#listeners.set(
      event,
      this.listeners(event).filter((other) => other !== listener),
    );
    return this;
  }

  /** The same as `off`. */
  removeListener(event: string, listener: LooseFunction): this {
    return this.off(event, listener);
  }

  /** Removes the listeners of one event, or of all. */
  removeAllListeners(event?: string): this {
    if (event === undefined) this.#listeners.clear();
    else this.#listeners.delete(event);
    return this;
  }

  /** The event's listeners. */
  listeners(event: string): readonly LooseFunction[] {
    return this.#listeners.get(event) ?? [];
  }

  /** Calls the event's listeners, and says whether it had any. */
  emit(event: string, ...args: unknown[]): boolean {
    const listeners = this.listeners(event);
    for (const listener of listeners) listener.apply(this, args);
    return listeners.length > 0;
  }
}

function withParent(method: LooseFunction, parent: LooseFunction): LooseFunction {
  return function (this: { parent?: LooseFunction | undefined }, ...args: unknown[]): unknown {
    const outer = this.parent;
    this.parent = parent;
    try {
      return method.apply(this, args);
    } finally {
      this.parent = outer;
    }
  };
}
