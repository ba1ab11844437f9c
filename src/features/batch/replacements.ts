import type { Replacement } from "./jobs.ts";
import type { BatchRecord } from "./records.ts";

/** In characters. A record counts for some too, whatever the length of its text. */
const CAPACITY = 64 * 1024 * 1024;
const RECORD_WEIGHT = 256;

/** The texts that wait to take the place of files: a later record, on any thread, may yet read one of those. */
export class Replacements {
  #waiting: [BatchRecord, Replacement][] = [];
  #weight = 0;

  get isFull(): boolean {
    return this.#weight > CAPACITY;
  }

  add(record: BatchRecord, replacement: Replacement): void {
    this.#waiting.push([record, replacement]);
    this.#weight += RECORD_WEIGHT + replacement.text.length;
  }

  takeAll(): [BatchRecord, Replacement][] {
    this.#weight = 0;
    return this.#waiting.splice(0);
  }
}
