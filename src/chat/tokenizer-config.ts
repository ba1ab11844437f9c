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

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The sources by name. A lone template is the default one. */
export function templatesOf({ chat_template: given }: TokenizerConfig): Map<string, string> {
  if (typeof given === "string") return new Map([[DEFAULT_NAME, given]]);
  const pairs = Array.isArray(given)
    ? given.map((entry): unknown[] => [entry?.name, entry?.template])
    : Object.entries(given ?? {});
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

function textOf(token: unknown): string | undefined {
  const text = isRecord(token) ? token.content : token;
  return typeof text === "string" && text !== "" ? text : undefined;
}

/** The variables that `transformers` makes of the special tokens. One that is unset is left out, and so is undefined. */
export function specialTokensOf(config: TokenizerConfig): Record<string, string | string[]> {
  const { extra_special_tokens: extra, model_specific_special_tokens: specific } = config;
  const named = [
    // This also meets settings such as `add_bos_token`, which are no text.
    ...Object.entries(config).filter(([name]) => name.endsWith("_token")),
    ...[extra, specific].filter(isRecord).flatMap(Object.entries),
  ];
  const tokens = named.map(([name, token]): [string, string | string[] | undefined] => [name, textOf(token)]);
  const { additional_special_tokens: additional } = config;
  if (Array.isArray(additional) && additional.length > 0) {
    tokens.push(["additional_special_tokens", additional.flatMap((token) => textOf(token) ?? [])]);
  }
  return Object.fromEntries(tokens.filter((entry): entry is [string, string | string[]] => entry[1] !== undefined));
}
