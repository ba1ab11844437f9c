/** A count alone would not bound the memory, as texts and keys can be of any length. */
const MAX_CHARACTERS = 32_000_000;

/** Rendered texts by key, in this process. The least recently used is dropped first. */
export class TextMemory<Entry extends { readonly text: string }> {
  readonly #entries = new Map<string, Entry>();
  #characters = 0;

  get(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry;
  }

  set(key: string, entry: Entry, maxEntries: number): void {
    this.#delete(key);
    this.#entries.set(key, entry);
    this.#characters += key.length + entry.text.length;
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= maxEntries && this.#characters <= MAX_CHARACTERS) break;
      this.#delete(oldest);
    }
  }

  deleteWhere(matches: (entry: Entry) => boolean): void {
    for (const [key, entry] of this.#entries) if (matches(entry)) this.#delete(key);
  }

  #delete(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#characters -= key.length + entry.text.length;
    this.#entries.delete(key);
  }
}
