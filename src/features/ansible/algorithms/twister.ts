import { spend } from "../../../core/values/render.ts";
import { bitLength } from "../../../python/exact.ts";

const SIZE = 624;
const MIDDLE = 397;

/** MT19937, seeded and drawn from as Python's `random` does, so that a seed gives the same choices as in Ansible. */
export class Twister {
  readonly #state = new Uint32Array(SIZE);
  #index = 0;

  /** `key` is the seed in 32-bit words, the lowest first. */
  constructor(key: readonly number[]) {
    spend(SIZE + key.length);
    const state = this.#state;
    const scrambled = (at: number, factor: number): number =>
      Math.imul(this.#word(at) ^ (this.#word(at) >>> 30), factor);
    state[0] = 19650218;
    for (let at = 1; at < SIZE; at++) state[at] = scrambled(at - 1, 1812433253) + at;

    let at = 1;
    const stir = (factor: number, addend: number): void => {
      state[at] = (this.#word(at) ^ scrambled(at - 1, factor)) + addend;
      if (++at < SIZE) return;
      state[0] = this.#word(SIZE - 1);
      at = 1;
    };
    for (let step = 0; step < Math.max(SIZE, key.length); step++) {
      stir(1664525, (key[step % key.length] as number) + (step % key.length));
    }
    for (let step = 1; step < SIZE; step++) stir(1566083941, -at);
    state[0] = 0x80000000;
  }

  /** From zero up to, but not including, a positive `limit`. */
  below(limit: bigint): bigint {
    const width = bitLength(limit);
    for (;;) {
      let drawn = 0n;
      for (let filled = 0; filled < width; filled += 32) {
        spend(1 + (filled >> 10));
        drawn |= BigInt(this.#next() >>> Math.max(0, filled + 32 - width)) << BigInt(filled);
      }
      if (drawn < limit) return drawn;
    }
  }

  #word(at: number): number {
    return this.#state[at % SIZE] as number;
  }

  #next(): number {
    const at = this.#index;
    this.#index = (at + 1) % SIZE;
    const joined = (this.#word(at) & 0x80000000) | (this.#word(at + 1) & 0x7fffffff);
    let word = this.#word(at + MIDDLE) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    this.#state[at] = word;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}
