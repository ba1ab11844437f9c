/** A chat template, which renders as it does in Python's `transformers`. */
export declare class Template {
  constructor(source: string);
  /** The prompt. `continue_final_message` ends it where the last message's text ends. */
  render(variables?: Record<string, unknown>): string;
}

/**
 * For transformers.js 3 and 4, whose files hold a copy of `@huggingface/jinja` that no override reaches.
 *
 * @example
 * import * as transformers from "@huggingface/transformers";
 * patchTransformers(transformers);
 */
export declare function patchTransformers(transformers: { readonly PreTrainedTokenizer: unknown }): void;
