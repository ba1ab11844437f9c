// biome-ignore lint/suspicious/noExplicitAny: code written for @types/nunjucks leaves the parameters of its functions untyped
export type LooseFunction = (this: any, ...args: any[]) => any;

type AnyClass = abstract new (...args: never[]) => object;

/** The `this` of a call such as `Loader.call(this)`, on its way to the constructor of `Extensible`. */
let adopted: object | undefined;

/** The same class, which an old-style subclass can also call as a function to set up its own object. */
export function callable<Class extends AnyClass>(type: Class): Class {
  return new Proxy(type, {
    apply(target, self, args): object {
      if (!(self instanceof target)) throw new TypeError(`${target.name} must be called with 'new'`);
      adopted = self;
      try {
        return Reflect.construct(target, args);
      } finally {
        adopted = undefined;
      }
    },
  });
}

/** Nunjucks's ways of making subclasses. */
export class Extensible {
  constructor() {
    const self = adopted;
    adopted = undefined;
    // biome-ignore lint/correctness/noConstructorReturn: the constructors of the subclasses go on with this object
    if (self) return self;
  }

  /** A subclass with these members. `init` is its constructor, and `this.parent` the method that one replaces. */
  static extend<Class extends AnyClass>(
    this: Class,
    members: object & ThisType<InstanceType<Class> & Record<string, ReturnType<LooseFunction>>>,
  ): Class;
  static extend<Class extends AnyClass>(this: Class, name: string, members: object): Class;
  static extend(first: string | object, second?: object): unknown {
    // biome-ignore lint/complexity/noThisInStatic: it extends the class that it is called on
    const Subclass = class extends this {};
    for (const [name, member] of Object.entries(typeof first === "string" ? (second ?? {}) : first)) {
      const replaced = Reflect.get(Subclass.prototype, name);
      const isOverride = typeof member === "function" && typeof replaced === "function";
      Reflect.set(Subclass.prototype, name, isOverride ? withParent(member, replaced) : member);
    }
    return callable(Subclass);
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
