/** A slot holds the two halves of a path's fingerprint, then its record's number, which is never 0. */
const SLOT = 3;
const FOLDS_CASE = process.platform === "win32" || process.platform === "darwin";

/**
 * Which record has which output path. This is all that a batch keeps of a record, so it keeps a 64-bit fingerprint in
 * place of the text: among a million paths, two share one about once in 30 million batches, and are then refused.
 */
export class Claims {
  #slots = new Uint32Array(1024 * SLOT);
  #count = 0;

  /** Gives the number of the record that already has the path, or else gives the path to this one. */
  claim(path: string, number: number): number | undefined {
    const text = FOLDS_CASE ? path.normalize().toLowerCase() : path;
    let [high, low] = [0x811c9dc5, 0x9e3779b9];
    for (let index = 0; index < text.length; index++) {
      high = mix(high ^ text.charCodeAt(index), 0x85ebca6b);
      low = mix(low ^ text.charCodeAt(index), 0xc2b2ae35);
    }
    if (this.#count * SLOT * 2 >= this.#slots.length) this.#grow();
    return this.#insert(high, low, number);
  }

  #insert(high: number, low: number, number: number): number | undefined {
    const slots = this.#slots;
    let at = (high % (slots.length / SLOT)) * SLOT;
    for (; slots[at + 2] !== 0; at = (at + SLOT) % slots.length) {
      if (slots[at] === high && slots[at + 1] === low) return slots[at + 2];
    }
    slots.set([high, low, number], at);
    this.#count++;
    return undefined;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(2 * old.length);
    this.#count = 0;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 2]) this.#insert(old[at] as number, old[at + 1] as number, old[at + 2] as number);
    }
  }
}

function mix(state: number, multiplier: number): number {
  const product = Math.imul(state, multiplier);
  return (product ^ (product >>> 15)) >>> 0;
}
