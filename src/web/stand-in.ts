/** Templates see the request and the session through proxies, so that the framework's own objects stay as they are. */

const originals = /* @__PURE__ */ new WeakMap<object, object>();

export function standIn<T extends object>(target: T, handler: ProxyHandler<T>): T {
  const proxy = new Proxy(target, handler);
  originals.set(proxy, target);
  return proxy;
}

/** What a stand-in stands for, and any other value as it is. */
export function originalOf<T>(value: T): T {
  return (originals.get(value as object) as T | undefined) ?? value;
}

/** Reads a member so that getters and methods run on the target, since a proxy lacks its private fields. */
export function memberOf(target: object, key: string | symbol): unknown {
  const member: unknown = Reflect.get(target, key);
  const isMethod = typeof member === "function" && key !== "constructor" && !Object.hasOwn(target, key);
  // A function with properties, such as Express's `req.app`, would lose them.
  return isMethod && Object.keys(member).length === 0 ? member.bind(target) : member;
}
