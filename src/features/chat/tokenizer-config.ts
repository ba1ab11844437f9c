import { isMap } from "../../core/errors/realms.ts";
import type { PlainObject } from "../../core/values/kinds.ts";

/** One of several templates of a model. */
export interface NamedTemplate {
  readonly name: string;
  readonly template: string;
}

/** The parts of a parsed `tokenizer_config.json` that a chat template needs. Any others may be there too. */
export interface TokenizerConfig {
  readonly chat_template?: string | readonly NamedTemplate[] | Readonly<Record<string, string>> | null | undefined;
  readonly [key: string]: unknown;
}

export const DEFAULT_NAME = "default";

/** The fields of a JSON object, which `parseJson` may have made a `Map`. Any other value has none. */
export function fieldsOf(value: unknown): Readonly<PlainObject> {
  if (isMap(value)) return Object.fromEntries(value);
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as PlainObject) : {};
}

/** The sources by name. A lone template is the default one. */
export function templatesOf({ chat_template: given }: TokenizerConfig): Map<string, string> {
  if (typeof given === "string") return new Map([[DEFAULT_NAME, given]]);
  const pairs = Array.isArray(given)
    ? given.map(fieldsOf).map(({ name, template }): unknown[] => [name, template])
    : Object.entries(fieldsOf(given));
  if (pairs.length === 0) {
    throw new TypeError(
      "the tokenizer config has no 'chat_template'; if the model has a file chat_template.jinja, put its text under that key",
    );
  }
  if (!pairs.flat().every((part) => typeof part === "string")) {
    throw new TypeError("'chat_template' must be a string, a list of { name, template }, or an object of strings");
  }
  return new Map(pairs as [string, string][]);
}

/**
 * The variables that `transformers` 5 makes of the special tokens: only those that have a name. One that is unset is
 * left out, and so is undefined.
 */
export function specialTokensOf(config: TokenizerConfig): Record<string, string> {
  const extra = config.extra_special_tokens ?? config.additional_special_tokens;
  const named = [
    ...Object.entries(fieldsOf(config.model_specific_special_tokens)),
    // This also meets settings such as `add_bos_token`, which are no text.
    ...Object.entries(config).filter(([name]) => name.endsWith("_token")),
    ...Object.entries(fieldsOf(extra)),
  ];
  const tokens = named.map(([name, token]) => [name, fieldsOf(token).content ?? token]);
  return Object.fromEntries(tokens.filter(([, text]) => typeof text === "string"));
}
