import { checkOptionNames, type OptionNames } from "../errors/option-names.ts";

/**
 * An option is said once, as a row of a schema. The constructor's check, the TypeScript type, the flag, the key of
 * `jingu.config`, the Vite plugin's option and the manual's row all come from that row.
 */

/** The first step that needs an option. A tool takes those of the steps that it runs. `check` is for the tools alone. */
export type Stage = "load" | "parse" | "check" | "compile" | "render";

interface Spec<Value> {
  readonly stage: Stage;
  /** One line of Markdown. The build takes it out of what applications bundle, and makes TSDoc of it. */
  readonly help: string;
  readonly default?: Value;
  /** The default of the commands that only read templates, where it differs. */
  readonly toolDefault?: Value;
  /** A function may stand in place of the value. */
  readonly orFunction?: boolean;
  /** As commander spells it, where it does not follow from the name. */
  readonly flag?: string;
  /** In `jingu.config` its strings are paths, which start from that file's folder. */
  readonly holdsPaths?: boolean;
  /** A flag adds to the list of `jingu.config`, at this end, and does not replace it. */
  readonly addsTo?: "start" | "end";
}

export interface Option<Value = unknown> extends Spec<Value> {
  /** How plain data spells the value. `code` has no such form, and so is neither a flag nor a key. */
  readonly kind: "boolean" | "text" | "list" | "mapping" | "code";
  /** Completes "must be …". */
  readonly expected: string;
  readonly choices?: readonly string[] | undefined;
  accepts(value: unknown): boolean;
}

export type OptionSchema = Readonly<Record<string, Option>>;

export type ValuesOf<Schema> = {
  readonly [Name in keyof Schema]: Schema[Name] extends Option<infer Value> ? Value : never;
};

export type OptionsOf<Schema> = { readonly [Name in keyof Schema]?: ValuesOf<Schema>[Name] | undefined };

/** A row's own test, in place of that of its kind. */
type Rule = Pick<Option, "expected" | "accepts" | "choices">;

type Row<Value> = Spec<NoInfer<Value>> & (Rule | { readonly accepts?: undefined });

function kind<Usual>(name: Option["kind"], expected: string, accepts: Rule["accepts"]) {
  return <Value = Usual>(row: Row<Value>): Option<Value> =>
    ({ kind: name, expected, accepts, ...row }) as Option<Value>;
}

const isObject = (value: unknown): boolean => typeof value === "object" && !Array.isArray(value);

export const option = {
  boolean: kind<boolean>("boolean", "true or false", (value) => typeof value === "boolean"),
  text: kind<string>("text", "a string", (value) => typeof value === "string"),
  list: kind<readonly string[]>(
    "list",
    "a list of strings",
    (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  ),
  mapping: kind<Readonly<Record<string, unknown>>>("mapping", "a mapping", isObject),
  /** What only a program can give. Without a rule of its own, it is an object. */
  code: kind<object>("code", "an object", isObject),
  choice: <const Value extends string>(choices: readonly Value[], spec: Spec<NoInfer<Value>>): Option<Value> => ({
    kind: "text",
    choices,
    expected: `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`,
    accepts: (value) => choices.includes(value as Value),
    ...spec,
  }),
};

export const A_LIST: Rule = { expected: "a list", accepts: Array.isArray };
export const A_FUNCTION: Rule = { expected: "a function", accepts: (value) => typeof value === "function" };

/** What the value must be, unless it is that. `null` counts as not given. */
export function misfit({ accepts, expected, orFunction }: Option, value: unknown): string | undefined {
  if (value === undefined || value === null || (typeof value === "function" && orFunction) || accepts(value)) return;
  return orFunction ? `${expected}, or a function` : expected;
}

/** Refuses an unknown option, and a value that would otherwise fail later and far from its cause. */
export function checkOptions(owner: string, schema: OptionSchema, given: object, advise?: OptionNames["advise"]): void {
  checkOptionNames(given, { owner, known: Object.keys(schema), advise });
  for (const [name, row] of Object.entries(schema)) {
    const expected = misfit(row, Reflect.get(given, name));
    if (expected) throw new TypeError(`the option '${name}' must be ${expected}`);
  }
}

/** The schema's options among `given`, with the defaults for the rest. */
export function withDefaults<Schema extends OptionSchema>(schema: Schema, given: OptionsOf<Schema>): ValuesOf<Schema> {
  const entries = Object.entries(schema).map(([name, row]) => [name, given[name] ?? row.default]);
  return Object.fromEntries(entries);
}

export function optionsAt(schema: OptionSchema, stages: readonly Stage[]): OptionSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, { stage }]) => stages.includes(stage)));
}
