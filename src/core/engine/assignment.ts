/** Programs that come from Jinja2 configure an environment by assignment. That has to work or fail, never do nothing. */

/** A view of a table in which `table.name = value` adds an entry, and `table.name` reads one. */
export function assignable<T>(
  table: ReadonlyMap<string, T>,
  add: (name: string, value: never) => void,
): ReadonlyMap<string, T> {
  const refuse = (_table: ReadonlyMap<string, T>, name: string | symbol): never => {
    throw new TypeError(`'${String(name)}' cannot be removed or defined; assign it, or give it another value`);
  };
  const update = (entries: object): void => {
    for (const [name, value] of Object.entries(entries)) add(name, value as never);
  };
  return new Proxy(table, {
    get(_table, name) {
      if (!(name in table)) return table.get(name as string) ?? (name === "update" ? update : undefined);
      const member = Reflect.get(table, name);
      return typeof member === "function" ? member.bind(table) : member;
    },
    set(_table, name, value) {
      add(String(name), value as never);
      return true;
    },
    deleteProperty: refuse,
    defineProperty: refuse,
  });
}

/** Makes an assignment to any of these properties of a class, in either spelling, throw with what to do instead. */
export function refuseAssignments(prototype: object, advice: Readonly<Record<string, string>>): void {
  for (const [name, instead] of Object.entries(advice)) {
    for (const spelling of new Set([name, name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)])) {
      const { get, set } = findDescriptor(prototype, spelling) ?? {};
      if (set) continue;
      const refuse = (): never => {
        throw new TypeError(`'${spelling}' cannot be assigned; ${instead}`);
      };
      Object.defineProperty(prototype, spelling, { get, set: refuse, configurable: true });
    }
  }
}

function findDescriptor(object: object | null, name: string): PropertyDescriptor | undefined {
  return object
    ? (Object.getOwnPropertyDescriptor(object, name) ?? findDescriptor(Object.getPrototypeOf(object), name))
    : undefined;
}
