import type { LooseFunction } from "../subclassing.ts";

/** Stands for a part of Nunjucks's own code generator. Calling it, or patching its prototype, throws. */
export function absent(name: string): LooseFunction {
  function refuse(): never {
    throw new TypeError(`Jingu has no nunjucks.${name}, since it generates other code than Nunjucks`);
  }
  refuse.prototype = new Proxy({}, { set: refuse, defineProperty: refuse });
  return refuse;
}
