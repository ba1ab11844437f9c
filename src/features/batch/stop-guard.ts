import { setImmediate as nextTurn } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The places in the state that all threads share. */
const [STOPPING, WRITERS] = [0, 1];
/** A thread that died while it wrote would be waited for in vain. */
const LONGEST_WAIT_MS = 5000;

/**
 * Keeps a signal from ending the process while a temporary file exists. Node hears a signal only between turns of the
 * event loop, so the guard is released often, and before any wait for input.
 */
export class StopGuard {
  /** What a worker makes its own guard from. */
  readonly state: Int32Array;
  #isHeld = false;

  constructor(state: Int32Array = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))) {
    this.state = state;
  }

  /** Runs `write` to its end, or not at all if the process is being stopped. */
  protect<T>(write: () => T): T {
    this.hold();
    Atomics.add(this.state, WRITERS, 1);
    const mayWrite = Atomics.load(this.state, STOPPING) === 0;
    try {
      if (mayWrite) return write();
    } finally {
      Atomics.sub(this.state, WRITERS, 1);
    }
    throw new Error("the batch is being stopped");
  }

  /** Only the main thread hears signals, so it holds the guard for as long as any worker has a job. */
  hold(): void {
    if (this.#isHeld || !isMainThread) return;
    this.#isHeld = true;
    for (const signal of SIGNALS) process.on(signal, this.#stop);
  }

  /** Acts on a signal that has come, and lets the next one end the process at once. */
  async release(): Promise<void> {
    if (!this.#isHeld) return;
    // The first turn may be past the point at which signals are read.
    await nextTurn();
    await nextTurn();
    this.#stopListening();
  }

  #stopListening(): void {
    this.#isHeld = false;
    for (const signal of SIGNALS) process.off(signal, this.#stop);
  }

  readonly #stop = (signal: NodeJS.Signals): void => {
    Atomics.store(this.state, STOPPING, 1);
    const deadline = performance.now() + LONGEST_WAIT_MS;
    while (Atomics.load(this.state, WRITERS) > 0 && performance.now() < deadline) {
      Atomics.wait(this.state, STOPPING, 1, 1);
    }
    this.#stopListening();
    process.kill(process.pid, signal);
  };
}
