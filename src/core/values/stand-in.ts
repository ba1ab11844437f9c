/** A proxy through which templates see one of the application's objects. The application gets the object itself back. */
interface StandIn {
  readonly original: object;
  /** What the application does with the object cannot be watched. */
  onHandBack(): void;
}

const standIns = /* @__PURE__ */ new WeakMap<object, StandIn>();

export function standIn<T extends object>(original: T, handler: ProxyHandler<T>, onHandBack: () => void): T {
  const proxy = new Proxy(original, handler);
  standIns.set(proxy, { original, onHandBack });
  return proxy;
}

/** What a stand-in stands for, and any other value as it is. */
export function originalOf<T>(value: T): T {
  return (standIns.get(value as object)?.original as T | undefined) ?? value;
}

/** The same, for a value that the application is about to get. */
export function handBack(value: object): object {
  const found = standIns.get(value);
  found?.onHandBack();
  return found?.original ?? value;
}
