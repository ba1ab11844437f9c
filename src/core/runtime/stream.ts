/** The part of Node's `Writable` that `dump` needs. */
export interface NodeWritable {
  write(chunk: string, written: (error?: Error | null) => void): boolean;
  once(event: "close" | "error", listener: (error?: Error) => void): unknown;
  off(event: "close" | "error", listener: (error?: Error) => void): unknown;
}

/** How a stream gets its chunks, each of at least `limit` characters unless the render has to wait. */
export interface ChunkSource {
  sync(limit: number): Generator<string, void, undefined>;
  async(limit: number, signal: AbortSignal): AsyncGenerator<string, void, undefined>;
}

/** Smaller chunks cost more to send than to render. */
const TRANSPORT_CHUNK = 16_384;

/** A render that runs as its output is read, and stops when the reader leaves. It can be read once. */
export class TemplateStream implements Iterable<string>, AsyncIterable<string> {
  readonly #source: ChunkSource;
  readonly #leaving = new AbortController();
  #pieces = 1;
  #isUsed = false;

  /** @internal */
  constructor(source: ChunkSource) {
    this.#source = source;
  }

  /** Whether `enableBuffering` is in effect. */
  get buffered(): boolean {
    return this.#pieces > 1;
  }

  /** Joins this many pieces of output into each chunk that iterating gives. */
  enableBuffering(size = 5): this {
    if (!(size > 1)) throw new RangeError("the size of the buffer must be at least 2");
    this.#pieces = size;
    return this;
  }

  /** Undoes `enableBuffering`. */
  disableBuffering(): this {
    this.#pieces = 1;
    return this;
  }

  *[Symbol.iterator](): Generator<string, void, undefined> {
    const buffer: string[] = [];
    for (const piece of this.#start().sync(1)) if (buffer.push(piece) >= this.#pieces) yield buffer.splice(0).join("");
    if (buffer.length > 0) yield buffer.join("");
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string, void, undefined> {
    const buffer: string[] = [];
    for await (const piece of this.open(1)) if (buffer.push(piece) >= this.#pieces) yield buffer.splice(0).join("");
    if (buffer.length > 0) yield buffer.join("");
  }

  /** The output as UTF-8, for a `Response`. Cancelling it ends the render. */
  toReadableStream(): ReadableStream<Uint8Array> {
    const chunks = this.open(TRANSPORT_CHUNK);
    const encoder = new TextEncoder();
    const source: UnderlyingDefaultSource<Uint8Array> = {
      pull: async (controller) => {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      },
      cancel: async (reason) => {
        this.#leaving.abort(reason);
        await chunks.return();
      },
    };
    return new ReadableStream(source, { highWaterMark: 0 });
  }

  /** Writes the output to the file at this path, as UTF-8, or to a writable stream, which it leaves open. */
  async dump(target: string | URL | NodeWritable | WritableStream<Uint8Array>): Promise<void> {
    if (typeof target === "string" || target instanceof URL) {
      // Asked for at run time, so that this file stays portable.
      const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
      if (!files) throw new TypeError("there is no file system here; dump to a writable stream");
      await files.writeFile(target, this.open(TRANSPORT_CHUNK));
    } else if ("getWriter" in target) await this.toReadableStream().pipeTo(target, { preventClose: true });
    else await this.#dumpToNode(target);
  }

  async #dumpToNode(target: NodeWritable): Promise<void> {
    const { signal } = this.#leaving;
    const leave = (error?: Error): void => this.#leaving.abort(error ?? new Error("the stream was closed"));
    let release = (): void => {};
    signal.addEventListener("abort", () => release());
    target.once("close", leave);
    target.once("error", leave);
    try {
      for await (const chunk of this.open(TRANSPORT_CHUNK)) {
        await new Promise<void>((resolve) => {
          release = resolve;
          target.write(chunk, (error) => (error ? leave(error) : resolve()));
        });
        signal.throwIfAborted();
      }
    } finally {
      target.off("close", leave);
      // A failed write emits its error later, and that must still find a listener.
      if (!signal.aborted) target.off("error", leave);
    }
  }

  /** @internal */
  open(limit: number): AsyncGenerator<string, void, undefined> {
    return this.#start().async(limit, this.#leaving.signal);
  }

  #start(): ChunkSource {
    if (this.#isUsed) throw new TypeError("the stream has been read already");
    this.#isUsed = true;
    return this.#source;
  }
}
