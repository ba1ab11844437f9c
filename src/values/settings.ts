import type { Builtin } from "./callable.ts";
import type { UndefinedClass } from "./undefined.ts";

/** Settings of built-in filters and bundled extensions, under Jinja's names. */
export interface Policies {
  "truncate.leeway": number;
  "urlize.rel": string | null;
  "urlize.target": string | null;
  "urlize.extra_schemes": readonly string[] | null;
  /** Replaces the serialiser of `tojson`. It gets the value and the keyword arguments. */
  "json.dumps_function": ((value: unknown, options: Record<string, unknown>) => string) | null;
  /** Python's `sort_keys`, `ensure_ascii`, `indent` and `separators`. */
  "json.dumps_kwargs": Readonly<Record<string, unknown>>;
  "ext.i18n.trimmed": boolean;
}

/** A sandbox's say in what a template reaches. */
export interface Guard {
  /** What to give for an attribute, which is `undefined` if missing. Keys of dicts are data and do not come here. */
  attribute(owner: unknown, name: string, value: unknown): unknown;
  /** Throws unless the template may call this. */
  call(callee: unknown): void;
  /** Whether this method of one of Python's types would pass both checks, whatever its owner. */
  waives(method: Builtin): boolean;
  /** Whether any field whose name has no underscore first would pass, whatever its owner. */
  waivesFields(): boolean;
}

/** What the rules about values need to know of the environment. */
export interface RuntimeSettings {
  readonly undefined: UndefinedClass | undefined;
  readonly timeZone: string | undefined;
  /** What `wordwrap` ends its lines with. */
  readonly newlineSequence: string;
  readonly guard: Guard | undefined;
  readonly policies: Readonly<Policies>;
  readonly filters: ReadonlyMap<string, Builtin>;
  readonly tests: ReadonlyMap<string, Builtin>;
  /** Python's method or property of a str, list, dict and so on. Supplied from above, so a bundle can leave them out. */
  findMember(owner: unknown, name: string): Builtin | undefined;
}

export function defaultPolicies(): Policies {
  return {
    "truncate.leeway": 5,
    "urlize.rel": "noopener",
    "urlize.target": null,
    "urlize.extra_schemes": null,
    "json.dumps_function": null,
    "json.dumps_kwargs": { sort_keys: true },
    "ext.i18n.trimmed": false,
  };
}

/** In force where an application uses values outside any render. */
export const NO_RUNTIME: RuntimeSettings = {
  undefined: undefined,
  timeZone: undefined,
  newlineSequence: "\n",
  guard: undefined,
  policies: defaultPolicies(),
  filters: new Map(),
  tests: new Map(),
  findMember: () => undefined,
};
