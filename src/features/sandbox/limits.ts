import { option } from "../../core/engine/option-schema.ts";
import { TemplateLimitError } from "../../core/errors/errors.ts";
import { suggestion } from "../../core/errors/suggest.ts";

/** What one render may use. `Infinity` lifts a limit. */
export interface Limits {
  /** Units of work: about one for each node of the template that runs, and for each item that a filter visits. */
  readonly steps: number;
  /** Milliseconds that the render may take. Its waits count; the time that a reader of its chunks takes does not. */
  readonly timeoutMs: number;
  /** The length of the output, and of the text of any one macro, block or include. */
  readonly outputLength: number;
  /** How deeply templates, blocks, macros, arrows and recursive loops may call each other. */
  readonly depth: number;
  /** The bytes that all the render's values may take together. */
  readonly memory: number;
  /** The length of any one string that the template makes. */
  readonly stringLength: number;
  /** The items of any one list, dict or set that the template makes. */
  readonly collectionSize: number;
  /** The items of a `range`. */
  readonly rangeLength: number;
  /** The bits of any one integer that the template computes. */
  readonly integerBits: number;
  /** The length of a template's source. */
  readonly sourceLength: number;
  /** The nodes of a template: its tags, names, operators and so on. Plain text of any length is one. */
  readonly sourceNodes: number;
}

/** The limits to change. The others keep their defaults. */
export type LimitOptions = { readonly [Name in keyof Limits]?: number | undefined };

export const LIMITS_OPTION = {
  limits: option.mapping<LimitOptions>({
    stage: "render",
    flag: "--sandbox-limit <name=number>",
    help: "The limits of a sandbox that differ from `DEFAULT_LIMITS`, such as `steps` or `timeoutMs`",
  }),
};

/** The limits of a sandbox that is given none. */
export const DEFAULT_LIMITS: Limits = /* @__PURE__ */ Object.freeze({
  steps: 50_000_000,
  timeoutMs: 1000,
  outputLength: 16_000_000,
  depth: 500,
  memory: 100_000_000,
  stringLength: 16_000_000,
  collectionSize: 1_000_000,
  rangeLength: 100_000,
  integerBits: 100_000,
  sourceLength: 500_000,
  sourceNodes: 30_000,
});

const EXCESSES: Readonly<Record<keyof Limits, string>> = {
  steps: "the template does too much work",
  timeoutMs: "the template takes too long",
  outputLength: "the output is too long",
  depth: "recursion is too deep",
  memory: "the template uses too much memory",
  stringLength: "a string is too long",
  collectionSize: "a collection has too many items",
  rangeLength: "the range is too big",
  integerBits: "an integer is too large",
  sourceLength: "the template is too long",
  sourceNodes: "the template has too many parts",
};

/** A misspelt or unreadable limit is refused, since it would otherwise leave the default in force unnoticed. */
export function resolveLimits(options: LimitOptions = {}): Limits {
  if (typeof options !== "object" || options === null) throw new TypeError("limits must be an object");
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new TypeError(`unknown limit '${name}'${suggestion(name, Object.keys(DEFAULT_LIMITS))}`);
    }
    if (typeof value !== "number" || !(value >= 0)) {
      throw new RangeError(`limits.${name} must be a number, 0 or more, or Infinity`);
    }
  }
  return Object.freeze({ ...DEFAULT_LIMITS, ...Object.fromEntries(given) });
}

/** Names the limit, so that whoever reads it knows what to raise. */
export function limitError(limits: Limits, name: keyof Limits): TemplateLimitError {
  return new TemplateLimitError(`${EXCESSES[name]} (limits.${name} is ${limits[name]})`);
}
