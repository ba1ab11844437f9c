export interface Slot<Meaning> {
  /** Empty where nothing is known. */
  readonly meanings: readonly Meaning[];
  /** On every path to here the template has set the name, so it cannot come from the context. */
  readonly isSet: boolean;
}

/** Bounds the work where many branches give one name different meanings. */
const MAX_MEANINGS = 64;

export function union<Meaning>(lists: readonly (readonly Meaning[])[]): Meaning[] {
  return [...new Set(lists.flat())].slice(0, MAX_MEANINGS);
}

/** What the names stand for at one place in a template of any language. */
export class Slots<Meaning> {
  readonly outer: Slots<Meaning> | undefined;
  readonly own: Map<string, Slot<Meaning>>;

  constructor(outer?: Slots<Meaning>, own = new Map<string, Slot<Meaning>>()) {
    this.outer = outer;
    this.own = own;
  }

  /** Nothing if no path to here has set the name. */
  find(name: string): Slot<Meaning> | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  get(name: string): Slot<Meaning> {
    return this.find(name) ?? { meanings: [], isSet: false };
  }

  set(name: string, meanings: readonly Meaning[] = []): void {
    this.own.set(name, { meanings, isSet: true });
  }

  /** Takes over what the branches of an `if` have set, and gives those names. */
  merge(branches: readonly Slots<Meaning>[]): string[] {
    const changes = new Map<string, Slot<Meaning>[]>();
    for (const [name, slot] of branches.flatMap(({ own }) => [...own])) {
      const slots = changes.get(name) ?? [];
      changes.set(name, slots);
      slots.push(slot);
    }
    for (const [name, slots] of changes) {
      if (slots.length < branches.length) slots.push(this.get(name));
      const meanings = union(slots.map((slot) => slot.meanings));
      this.own.set(name, { meanings, isSet: slots.every(({ isSet }) => isSet) });
    }
    return [...changes.keys()];
  }
}
