import type { Backend } from "../backends/tiers.ts";
import { TemplateNotFound } from "../errors/errors.ts";
import type { CompiledTemplate } from "../languages/jinja/compiled-template.ts";
import type { LimitOptions } from "../sandbox/limits.ts";
import { ChatEnvironment } from "./environment.ts";
import { ChatExtension, strftimeNow } from "./extension.ts";
import { DEFAULT_NAME, specialTokensOf, type TokenizerConfig, templatesOf } from "./tokenizer-config.ts";

export interface ChatOptions {
  /** The clock of `strftime_now`. The date is read in local time. */
  readonly now?: (() => Date) | undefined;
  /** Which of a config's named templates to use, whatever the context holds. */
  readonly name?: string | undefined;
  /** The sandbox's limits that differ from its defaults. Unless set here, those on work grow with the conversation. */
  readonly limits?: LimitOptions | undefined;
  readonly backend?: Backend | undefined;
}

/** The variables of a chat template, under the names that `transformers` gives them. */
export interface ChatContext {
  readonly messages?: readonly unknown[] | undefined;
  readonly tools?: readonly unknown[] | null | undefined;
  readonly documents?: readonly unknown[] | null | undefined;
  readonly add_generation_prompt?: boolean | undefined;
  /** Special tokens, and the template's own switches, such as `enable_thinking`. */
  readonly [variable: string]: unknown;
}

/** A Hugging Face chat template, which renders as it does in Python's `transformers`. */
export class ChatTemplate {
  /** The names of the templates that it holds. A lone one is called `default`. */
  readonly names: readonly string[];
  /** The config's special tokens, which are variables of every render. */
  readonly specialTokens: Readonly<Record<string, string | readonly string[]>>;
  readonly #environment: ChatEnvironment;
  readonly #sources: ReadonlyMap<string, string>;
  readonly #compiled = new Map<string, CompiledTemplate>();
  readonly #chosen: string | undefined;

  /** Takes a template's source, or a parsed `tokenizer_config.json`. */
  constructor(source: string | TokenizerConfig, { now = () => new Date(), name, limits, backend }: ChatOptions = {}) {
    if (typeof now !== "function") throw new TypeError("now must be a function that gives a Date");
    const config = typeof source === "string" ? { chat_template: source } : source;
    if (typeof config !== "object" || config === null || ArrayBuffer.isView(config)) {
      throw new TypeError("a chat template is made from a string, or from a parsed tokenizer_config.json");
    }
    this.#sources = templatesOf(config);
    this.names = [...this.#sources.keys()];
    this.specialTokens = Object.freeze(specialTokensOf(config));
    this.#environment = new ChatEnvironment({
      trimBlocks: true,
      lstripBlocks: true,
      autoescape: false,
      extensions: ["loopcontrols", ChatExtension],
      globals: { ...this.specialTokens, strftime_now: strftimeNow(now) },
      limits,
      backend,
    });
    this.#chosen = name;
    // An error shows at once in the template that is sure to be used. The others are compiled when they are needed.
    if (name !== undefined || this.#sources.has(DEFAULT_NAME)) this.#template(name ?? DEFAULT_NAME);
  }

  /** The same as the constructor, for a parsed `tokenizer_config.json`. */
  static fromTokenizerConfig(config: TokenizerConfig, options?: ChatOptions): ChatTemplate {
    if (typeof config === "string") throw new TypeError("the tokenizer config must be parsed first, with JSON.parse");
    return new ChatTemplate(config, options);
  }

  /** The prompt. Of several templates, `tool_use` is taken if there are `tools`, and otherwise `default`. */
  render(context: ChatContext = {}, { name = this.#chosen }: Pick<ChatOptions, "name"> = {}): string {
    const usesTools = this.#sources.has("tool_use") && (context.tools ?? null) !== null;
    this.#environment.expect(context.messages);
    return this.#template(name ?? (usesTools ? "tool_use" : DEFAULT_NAME)).render(context);
  }

  /** Like `apply_chat_template`: `tools` and `documents` are None, and `add_generation_prompt` false, unless given. */
  apply(messages: readonly unknown[], variables: ChatContext = {}, options?: Pick<ChatOptions, "name">): string {
    if (!Array.isArray(messages)) throw new TypeError("messages must be an array");
    const { tools = null, documents = null, add_generation_prompt = false } = variables;
    return this.render({ ...variables, messages, tools, documents, add_generation_prompt }, options);
  }

  #template(name: string): CompiledTemplate {
    let template = this.#compiled.get(name);
    if (!template) {
      const source = this.#sources.get(name);
      if (source === undefined) {
        throw new TemplateNotFound(
          name,
          [],
          `there is no chat template '${name}'; choose one of ${this.names.join(", ")}`,
        );
      }
      template = this.#environment.fromString(source, this.names.length > 1 ? { name } : {});
      this.#compiled.set(name, template);
    }
    return template;
  }
}
