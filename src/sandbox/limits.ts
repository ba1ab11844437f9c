/** What one render may use. `Infinity` lifts a limit. */
export interface Limits {
  /** Units of work: about one for each node of the template that runs, and for each item that a filter visits. */
  readonly steps: number;
  /** Milliseconds from the start of the render to its end, waits included. */
  readonly timeoutMs: number;
  /** The length of the output. */
  readonly outputLength: number;
  /** How deeply macros, blocks, includes and recursive loops may call each other. */
  readonly depth: number;
  /** The length of any one string that the template makes. */
  readonly stringLength: number;
  /** The items of any one list, dict or set that the template makes. */
  readonly collectionSize: number;
  /** The bits of any one integer that the template computes. */
  readonly integerBits: number;
  /** The length of a template's source. */
  readonly sourceLength: number;
}

/** The limits to change. The others keep their defaults. */
export type LimitOptions = { readonly [Name in keyof Limits]?: number | undefined };

export const DEFAULT_LIMITS: Limits = {
  steps: 10_000_000,
  timeoutMs: 1000,
  outputLength: 10_000_000,
  depth: 200,
  stringLength: 10_000_000,
  collectionSize: 1_000_000,
  integerBits: 100_000,
  sourceLength: 500_000,
};

export function resolveLimits(options: LimitOptions = {}): Limits {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.freeze({ ...DEFAULT_LIMITS, ...Object.fromEntries(given) });
}
