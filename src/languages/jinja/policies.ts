import { checkOptionNames } from "../../core/errors/option-names.ts";
import { active } from "../../core/values/render.ts";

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

const DEFAULT_POLICIES: Policies = {
  "truncate.leeway": 5,
  "urlize.rel": "noopener",
  "urlize.target": null,
  "urlize.extra_schemes": null,
  "json.dumps_function": null,
  "json.dumps_kwargs": { sort_keys: true },
  "ext.i18n.trimmed": false,
};

/** An environment's own, which the application may go on to change. */
export function resolvePolicies(given: Partial<Policies> | undefined): Policies {
  checkOptionNames(given, { owner: "policies", known: Object.keys(DEFAULT_POLICIES) });
  return { ...DEFAULT_POLICIES, "json.dumps_kwargs": { ...DEFAULT_POLICIES["json.dumps_kwargs"] }, ...given };
}

/** Those of the running template's environment. */
export function currentPolicies(): Readonly<Policies> {
  return active.runtime.policies as Policies;
}
