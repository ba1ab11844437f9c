import { TemplateLimitError } from "../errors/errors.ts";
import { PromiseWatch } from "./promise-watch.ts";
import { NO_RUNTIME, type RuntimeSettings } from "./settings.ts";

/** Counts a sandboxed render's work. Each method throws a `TemplateLimitError` past its limit. */
export interface Meter {
  /** Charges for a run of the template's own code, whose output so far has this length. */
  step(steps: number, outputLength: number): void;
  /** Goes one macro, block or template deeper. */
  enter(): void;
  leave(): void;
  /**
   * Charges for work before it is done, at about one step per item visited. Nothing can stop the work between two
   * charges, so there must be memory left for a small value at each step: a long job pays as it goes.
   */
  spend(steps: number): void;
  /** Charges for a pass over a text. Even the quickest has to make one piece of memory out of a joined string. */
  read(text: string): void;
  /** Checks the limits for making a text of this many characters. */
  reserveText(length: number): void;
  /** Checks the limits for making a collection of this many items. */
  reserveItems(count: number): void;
  /** For a text of unknown length, which has grown by `added` to `length` characters. */
  checkText(length: number, added: number): void;
  /** For a collection of unknown length, which has grown by `added` to `count` items. */
  checkItems(count: number, added: number): void;
  /** Rewrites a text piece by piece, and charges for each. No piece ends inside a code point. */
  inSlices(text: string, rewrite: (slice: string) => string): string;
  /** Checks the limits for computing an integer of this many bits. */
  reserveBits(bits: number): void;
  /** Checks the limits for making a range of this many items. */
  checkRange(length: number): void;
  /** The application's own code is about to run. */
  expectDelay(): void;
  /** Milliseconds, for work that has to keep its own time. */
  timeLeft(): number;
  /** The outcome of a promise, unless the render's time is up first. */
  wait(promise: unknown): Promise<unknown>;
  /** Charges for a chunk that brings the output to this length, and pauses while the reader has it. */
  handOver(outputLength: number): void;
  /** Stops the clock, for a while or for good. */
  pause(): void;
  resume(): void;
}

/** Globals that belong to one render, such as a web request's `session`. They outrank those of the environment. */
export interface RenderGlobals {
  readonly names: readonly string[];
  /** Gives `undefined` for any other name. */
  find(name: string): unknown;
  /** Grows with each read of what only one visitor may see. Text is not cached if this grew while it was made. */
  readonly privateReads: number;
  /** Changes when a template is edited, where edits are watched. Text of another edition is not taken from a cache. */
  readonly edition: string | undefined;
  readonly site: WebSite;
}

/** What tags that write addresses and forms need to know of a web application. */
export interface WebSite {
  /** The path under which it is served. */
  readonly prefix: string;
  /** The name of the token's form field, if the application chose one. */
  readonly csrfField: string | undefined;
  /** The path of a named route, if these values are just those of its parameters. */
  reverse(name: string, args: readonly unknown[], keywords: Readonly<Record<string, unknown>>): string | undefined;
}

/** Lets a loop index a long text without reading all of it each time. */
export interface TextIndex {
  text: string;
  /** In code points. */
  readonly length: number;
  /** The offset of some evenly spaced code points, unless offsets and code points are the same. */
  readonly offsets: readonly number[] | undefined;
}

/**
 * What a render remembers of a large dict of the application's. Counting the keys of a plain object, and even finding
 * the first, takes as long as it has keys, which in a loop over it would be quadratic.
 */
export interface Census {
  /** Holds until the application's code next runs. A template's own changes keep it up to date. */
  size: number;
  readonly turn: number;
  /** A key that it had. For as long as that is there, it is not empty. */
  readonly witness: unknown;
}

/** What a caller can set for one render. */
export interface RenderOptions {
  /** Ends an async render early, with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** The language of the `i18n` extension for this render. */
  readonly locale?: string | undefined;
  /** @internal */
  readonly renderGlobals?: RenderGlobals | undefined;
}

/** Under contextual escaping, how to write output whose place in the page is not yet known. */
export interface Marking {
  /** The output for a value that autoescaping has made `html` of. */
  print(value: unknown, html: string, origin?: number | null): string;
  /** The text of such output as a value. */
  take(output: string): string;
}

/** The state of one call of a render method. No two renders share any of it. */
export interface Render {
  /** Tells renders apart without keeping them alive. It is 0 outside any render. */
  readonly serial: number;
  readonly runtime: RuntimeSettings;
  /** Tells whose template is running. It differs from `runtime` only where a sandbox has reached another's. */
  readonly environment: object;
  readonly options: RenderOptions | undefined;
  /** Whether a promise may be awaited, as in the async modes. */
  readonly canWait: boolean;
  readonly meter: Meter | undefined;
  /** Gets all data that comes from the application, if the render can wait. */
  readonly promises: PromiseWatch | undefined;
  /** How many nested tasks are waiting for a promise. */
  waiting: number;
  /** How many promises it has waited for, if it has a signal. */
  waits: number;
  /** The application's iterators that were started and not finished, to close when the render ends. */
  openIterators: Set<Iterator<unknown> | AsyncIterator<unknown>> | undefined;
  /** Long lists known to hold nothing that `toApplication` would convert. */
  plainLists: WeakSet<readonly unknown[]> | undefined;
  censuses: WeakMap<object, Census> | undefined;
  /** The long texts that were last indexed or measured, the latest first. */
  textIndexes: TextIndex[] | undefined;
  /** An object, so that the templates of other environments share it. */
  readonly escaping: { marking?: Marking | undefined };
  /** What a language keeps for one render, under keys of its own: an imported module, the place of a `cycle` tag. */
  state: Map<unknown, unknown> | undefined;
}

let renderCount = 0;

export function newRender(runtime: RuntimeSettings, canWait: boolean, meter?: Meter, options?: RenderOptions): Render {
  return {
    serial: renderCount++,
    runtime,
    environment: runtime,
    options,
    canWait,
    meter,
    promises: canWait ? new PromiseWatch() : undefined,
    waiting: 0,
    waits: 0,
    openIterators: undefined,
    plainLists: undefined,
    censuses: undefined,
    textIndexes: undefined,
    escaping: { marking: undefined },
    state: undefined,
  };
}

/**
 * The render whose code is running now. It is bound dynamically, around each synchronous part of a render, so that
 * generated code calls `add(a, b)` with no further argument and a macro cached by one render obeys the limits of the
 * render that calls it.
 */
export let active: Render = newRender(NO_RUNTIME, false);

/** Changes whenever a render has called or waited for the application's code, which may have changed its data. */
export let applicationTurns = 0;

export function noteApplicationTurn(): void {
  applicationTurns = (applicationTurns + 1) | 0;
}

/** Makes `render` the active one and returns the one to restore. */
export function activate(render: Render): Render {
  const previous = active;
  active = render;
  return previous;
}

export function within<T>(render: Render, work: () => T): T {
  const previous = activate(render);
  try {
    return work();
  } finally {
    active = previous;
  }
}

export function spend(steps: number): void {
  active.meter?.spend(steps);
}

export function reserveText(length: number): void {
  active.meter?.reserveText(length);
}

/** Engines end the process, rather than throw, when an array grows much past this. */
const MAX_LIST_LENGTH = 2 ** 26;

export function reserveItems(count: number): void {
  active.meter?.reserveItems(count);
  if (count > MAX_LIST_LENGTH) throw new TemplateLimitError(`a list cannot have more than ${MAX_LIST_LENGTH} items`);
}

export function renderState(): Map<unknown, unknown> {
  active.state ??= new Map();
  return active.state;
}
