/**
 * The engine's own copy of a name, as it keeps those of properties. Looking that up in an object or a `Map` compares
 * addresses, where a slice of a template's text would be compared by its characters each time.
 */
export function interned(name: string): string {
  return Object.keys({ __proto__: null, [name]: true })[0] as string;
}
