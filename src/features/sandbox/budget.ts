import type { TemplateLimitError } from "../../core/errors/errors.ts";
import { active, type Meter } from "../../core/values/render.ts";
import { Countdown } from "./countdown.ts";
import { HeapWatch } from "./heap.ts";
import { type Limits, limitError } from "./limits.ts";

// The clock costs as much to read as some tens of steps, and the heap as much as some thousands.
const STEPS_PER_AUDIT = 1024;
const STEPS_PER_HEAP_READING = 32_768;

const BYTES_PER_CHARACTER = 2;
const BYTES_PER_ITEM = 8;
const BYTES_PER_STEP = 64;
const CHARACTERS_PER_STEP = 16;
const ITEMS_PER_STEP = 8;
const BITS_PER_STEP = 16;
/** Joining two strings copies neither, so adding a long one costs no more than adding this many characters. */
const LONGEST_COPY = 1024;
const STEPS_PER_PAUSE = 16;
const MOST_CALLS_PER_LOOK = 32;
const SLICE_LENGTH = 16_384;

/** What one render has left of its limits. Counting is one subtraction; all else is done in an audit now and then. */
export class Budget implements Meter {
  readonly #limits: Limits;
  /** The steps that may still be taken before the next audit. */
  #fuel: number;
  /** The steps that will have been taken when the fuel is used up. */
  #granted: number;
  #depth = 0;
  #allocated = 0;
  #unwatchedCalls = 0;
  #callsPerLook = 1;
  #lastLeft = 0;
  #nextHeapReading = STEPS_PER_HEAP_READING;
  // A short render needs neither.
  #countdown: Countdown | undefined = undefined;
  #heap: HeapWatch | undefined = undefined;
  /** Running out of steps, time or memory is final, even if an application function catches the error. */
  #exhaustion: TemplateLimitError | undefined = undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#granted = Math.min(STEPS_PER_AUDIT, limits.steps);
    this.#fuel = this.#granted;
  }

  step(steps: number, outputLength: number): void {
    this.#fuel -= steps;
    if (outputLength > this.#limits.outputLength) this.#refuse("outputLength");
    if (this.#fuel < 0) this.#audit(0);
  }

  enter(): void {
    if (this.#depth >= this.#limits.depth) this.#refuse("depth");
    this.#depth++;
  }

  leave(): void {
    this.#depth--;
  }

  spend(steps: number): void {
    if (steps > 0 && this.#burn(steps)) this.#audit(steps * BYTES_PER_STEP);
  }

  read(text: string): void {
    this.spend(text.length / (BYTES_PER_STEP / BYTES_PER_CHARACTER));
    // Any match makes the engine join the pieces now, where the next reading of the heap will see them.
    if (text.length > SLICE_LENGTH) /^/.test(text);
  }

  reserveText(length: number): void {
    if (length > this.#limits.stringLength) this.#refuse("stringLength");
    this.#charge(length / CHARACTERS_PER_STEP, length * BYTES_PER_CHARACTER);
  }

  reserveItems(count: number): void {
    if (count > this.#limits.collectionSize) this.#refuse("collectionSize");
    this.#charge(count / ITEMS_PER_STEP, count * BYTES_PER_ITEM);
  }

  checkText(length: number, added: number): void {
    if (length > this.#limits.stringLength) this.#refuse("stringLength");
    this.#charge(1 + Math.min(added, LONGEST_COPY) / CHARACTERS_PER_STEP, 0);
  }

  checkItems(count: number, added: number): void {
    if (count > this.#limits.collectionSize) this.#refuse("collectionSize");
    this.#charge(added, added * BYTES_PER_ITEM);
  }

  inSlices(text: string, rewrite: (slice: string) => string): string {
    this.reserveText(text.length);
    let result = "";
    for (let start = 0, end = 0; start < text.length; start = end) {
      end += (text.codePointAt(start + SLICE_LENGTH - 1) ?? 0) > 0xffff ? SLICE_LENGTH + 1 : SLICE_LENGTH;
      const slice = rewrite(text.slice(start, end));
      result += slice;
      this.checkText(result.length, 0);
      this.spend(slice.length / CHARACTERS_PER_STEP);
    }
    return result;
  }

  reserveBits(bits: number): void {
    if (bits > this.#limits.integerBits) this.#refuse("integerBits");
    this.#charge(bits / BITS_PER_STEP, bits / 8);
  }

  checkRange(length: number): void {
    if (length > this.#limits.rangeLength) this.#refuse("rangeLength");
  }

  /**
   * The application's code takes time but no steps, so the next step or call after it looks at the clock. That costs more
   * than a quick function does, so it is done less often while the clock stands still.
   */
  expectDelay(): void {
    if (this.#fuel < 0) this.#audit(0);
    if (++this.#unwatchedCalls < this.#callsPerLook) return;
    const { left } = this.#clock();
    this.#callsPerLook = left === this.#lastLeft ? Math.min(this.#callsPerLook * 2, MOST_CALLS_PER_LOOK) : 1;
    this.#lastLeft = left;
    this.#unwatchedCalls = 0;
    this.#granted -= this.#fuel + 1;
    this.#fuel = -1;
  }

  timeLeft(): number {
    return this.#clock().left;
  }

  wait(promise: unknown): Promise<unknown> {
    this.#fuel -= STEPS_PER_PAUSE;
    if (this.#heap) this.#heap.isShared = true;
    return this.#clock().race(promise);
  }

  handOver(outputLength: number): void {
    this.step(0, outputLength);
    this.#fuel -= STEPS_PER_PAUSE;
    this.pause();
  }

  pause(): void {
    this.#countdown?.pause();
  }

  resume(): void {
    this.#countdown?.resume();
    if (this.#heap) this.#heap.isShared = true;
  }

  /** `bytes` are about to be allocated. */
  #charge(steps: number, bytes: number): void {
    // Some charges are computed from a template's arguments, which must never earn it a refund.
    if (!(steps > 0)) return;
    if (this.#burn(steps)) this.#audit(bytes);
    this.#allocated += bytes;
  }

  /** Whether an audit is due. */
  #burn(steps: number): boolean {
    this.#fuel -= Math.ceil(Math.min(steps, Number.MAX_SAFE_INTEGER));
    return this.#fuel < 0;
  }

  /** The work that has just been charged needs `bytes`. */
  #audit(bytes: number): void {
    const steps = this.#granted - this.#fuel;
    if (this.#exhaustion) throw this.#exhaustion;
    active.options?.signal?.throwIfAborted();
    if (steps > this.#limits.steps) throw this.#exhaust("steps");
    if (this.#clock().left < 0) throw this.#exhaust("timeoutMs");
    if (steps >= this.#nextHeapReading) {
      this.#nextHeapReading = steps + STEPS_PER_HEAP_READING;
      this.#heap ??= new HeapWatch();
      if (this.#heap.read(steps, this.#allocated) + bytes > this.#limits.memory) throw this.#exhaust("memory");
    }
    this.#fuel = Math.min(STEPS_PER_AUDIT, this.#limits.steps - steps);
    this.#granted = steps + this.#fuel;
  }

  #clock(): Countdown {
    this.#countdown ??= new Countdown(this.#limits.timeoutMs, () => this.#exhaust("timeoutMs"));
    return this.#countdown;
  }

  #exhaust(limit: keyof Limits): TemplateLimitError {
    this.#fuel = -1;
    this.#exhaustion ??= limitError(this.#limits, limit);
    return this.#exhaustion;
  }

  #refuse(limit: keyof Limits): never {
    throw limitError(this.#limits, limit);
  }
}
