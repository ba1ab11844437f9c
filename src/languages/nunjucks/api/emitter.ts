import { Extensible, type LooseFunction } from "./subclassing.ts";

/** Not a field, since an old-style subclass may never run the constructor. */
const tables = /* @__PURE__ */ new WeakMap<object, Map<string, readonly LooseFunction[]>>();

function listenersOf(emitter: Emitter): Map<string, readonly LooseFunction[]> {
  const table = tables.get(emitter) ?? new Map();
  tables.set(emitter, table);
  return table;
}

/** Events, as Node's `EventEmitter` has them. */
export class Emitter extends Extensible {
  /** Adds a listener. */
  on(event: string, listener: LooseFunction): this {
    listenersOf(this).set(event, [...this.listeners(event), listener]);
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
    listenersOf(this).set(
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
    if (event === undefined) listenersOf(this).clear();
    else listenersOf(this).delete(event);
    return this;
  }

  /** The event's listeners. */
  listeners(event: string): readonly LooseFunction[] {
    return listenersOf(this).get(event) ?? [];
  }

  /** Calls the event's listeners, and says whether it had any. */
  emit(event: string, ...args: unknown[]): boolean {
    const listeners = this.listeners(event);
    for (const listener of listeners) listener.apply(this, args);
    return listeners.length > 0;
  }
}
