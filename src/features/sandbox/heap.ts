interface MemoryUsage {
  readonly heapUsed: number;
  readonly arrayBuffers?: number;
}

/** The bytes in use, in a runtime that tells: Node does, browsers do not, and workerd says 0. */
function heapSize(): number {
  const { process } = globalThis as { process?: { memoryUsage?(): MemoryUsage } };
  try {
    const usage = process?.memoryUsage?.();
    return usage ? usage.heapUsed + (usage.arrayBuffers ?? 0) : 0;
  } catch {
    // Some stand-ins for `process` have the function, only to say that it is not implemented.
    return 0;
  }
}

/** The most bytes that the heap may hold, where its size can be read at all. */
export function heapCapacity(): number {
  if (heapSize() === 0) return Infinity;
  return globalThis.process.getBuiltinModule?.("node:v8")?.getHeapStatistics().heap_size_limit ?? Infinity;
}

/** What one step may be charged for while other code shares the heap. */
const MOST_BYTES_PER_STEP = 128;
/** What a step is taken to keep, where that cannot be seen. */
const USUAL_BYTES_PER_STEP = 4;

/**
 * Tells how much memory a render holds. Adding up what it allocates would count garbage too, and refuse the honest
 * `ns.list + [item]` in a loop, so that sum is only for a runtime which hides the size of its heap.
 */
export class HeapWatch {
  /** Other code may have run since the last reading. */
  isShared = false;
  #size = heapSize();
  #growth = 0;
  #steps = 0;
  #earlierSteps = 0;

  /** The bytes held by a render that has by now taken `steps`, and made values of `allocated` bytes. */
  read(steps: number, allocated: number): number {
    if (this.#size === 0) return allocated + steps * USUAL_BYTES_PER_STEP;
    const size = heapSize();
    // Work is charged before it is done, so that of the interval before the last may show only now.
    const share = this.isShared ? (steps - this.#earlierSteps) * MOST_BYTES_PER_STEP : Infinity;
    this.#growth = Math.max(0, this.#growth + Math.min(size - this.#size, share));
    [this.#size, this.#earlierSteps, this.#steps, this.isShared] = [size, this.#steps, steps, false];
    return this.#growth;
  }
}
