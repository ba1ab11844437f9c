import type { Backend } from "../../core/backends/tiers.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import { checkOptionNames, type OptionNames } from "../../core/errors/option-names.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import type { LimitOptions } from "../sandbox/limits.ts";
import { checkConversation, checkVariableNames } from "./arguments.ts";
import { ChatEnvironment } from "./chat-environment.ts";
import { Continuation } from "./continuation.ts";
import { ConversationReader } from "./conversation.ts";
import { type PromptWithSpans, strftimeNow } from "./extension.ts";
import { DEFAULT_NAME, fieldsOf, specialTokensOf, type TokenizerConfig, templatesOf } from "./tokenizer-config.ts";

/** The options of `ChatTemplate`. */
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
  /** For `apply`: ends the prompt where the final message's `content` ends, or its field of this name. */
  readonly continue_final_message?: boolean | string | undefined;
  /** Special tokens, and the template's own switches, such as `enable_thinking`. */
  readonly [variable: string]: unknown;
}

type Choice = Pick<ChatOptions, "name">;

const CONVERSATION = ["messages", "tools", "documents"] as const;

const CHAT_OPTIONS: OptionNames = {
  owner: "ChatTemplate",
  known: ["now", "name", "limits", "backend"],
  advise: adviseOnVariable,
};

const RENDER_OPTIONS: OptionNames = { owner: "a chat render", known: ["name"], advise: adviseOnVariable };

/** `transformers` takes a template's variables as keywords, beside its options. */
function adviseOnVariable(key: string): string | undefined {
  return /_|^(tools|documents)$/.test(key)
    ? `give it with the variables, as in apply(messages, { ${key} })`
    : undefined;
}

/**
 * A Hugging Face chat template, which renders as it does in Python's `transformers`.
 *
 * @example
 * new ChatTemplate(tokenizerConfig).apply([{ role: "user", content: "Hi" }], { add_generation_prompt: true });
 */
export class ChatTemplate {
  /** The names of the templates that it holds. A lone one is called `default`. */
  readonly names: readonly string[];
  /** The config's special tokens, which are variables of every render. */
  readonly specialTokens: Readonly<Record<string, string>>;
  readonly #environment: ChatEnvironment;
  readonly #sources: ReadonlyMap<string, string>;
  readonly #compiled = new Map<string, BaseTemplate>();
  readonly #chosen: string | undefined;

  /** Takes a template's source, or a parsed `tokenizer_config.json`. */
  constructor(source: string | TokenizerConfig, options: ChatOptions = {}) {
    checkOptionNames(options, CHAT_OPTIONS);
    const { now = () => new Date(), name, limits, backend } = options;
    if (typeof now !== "function") throw new TypeError("now must be a function that gives a Date");
    if (typeof source !== "string" && (typeof source !== "object" || source === null || ArrayBuffer.isView(source))) {
      throw new TypeError("a chat template is made from a string, or from a parsed tokenizer_config.json");
    }
    const config = typeof source === "string" ? { chat_template: source } : fieldsOf(source);
    this.#sources = templatesOf(config);
    this.names = [...this.#sources.keys()];
    this.specialTokens = Object.freeze(specialTokensOf(config));
    const globals = { ...this.specialTokens, strftime_now: strftimeNow(now) };
    this.#environment = new ChatEnvironment({ globals, limits, backend });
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
  render(context: ChatContext = {}, options?: Choice): string {
    const variables = this.#read(fieldsOf(context));
    return this.#template(this.#choose(variables, options)).render(variables);
  }

  /** Like `apply_chat_template`: `tools` and `documents` are None, and `add_generation_prompt` false, unless given. */
  apply(messages: readonly unknown[], variables: ChatContext = {}, options?: Choice): string {
    const [context, field] = this.#readArguments(messages, fieldsOf(variables));
    const name = this.#choose(context, options);
    const template = this.#template(name);
    if (field === undefined) return template.render(context);
    const continuation = new Continuation(context.messages ?? [], field, this.#sources.get(name) as string);
    return continuation.cut(template.render({ ...context, messages: continuation.messages }));
  }

  /** Like `apply`, and also tells where the text of each `{% generation %}` block stands in the prompt. */
  applyWithSpans(messages: readonly unknown[], variables: ChatContext = {}, options?: Choice): PromptWithSpans {
    const [context, field] = this.#readArguments(messages, fieldsOf(variables));
    if (field !== undefined) throw new TypeError("applyWithSpans cannot be used with continue_final_message");
    return this.#environment.extension.record(this.#template(this.#choose(context, options)).generate(context));
  }

  /** The template's variables, and the field of the final message to continue. */
  #readArguments(messages: readonly unknown[], variables: ChatContext): [ChatContext, field: string | undefined] {
    checkVariableNames(messages, variables);
    const { continue_final_message: continues, ...rest } = variables;
    const { tools = null, documents = null, add_generation_prompt = false } = rest;
    if (continues && add_generation_prompt) {
      throw new TypeError(
        "set continue_final_message to go on with a message, or add_generation_prompt to start one, not both",
      );
    }
    const context = this.#read({ ...rest, messages, tools, documents, add_generation_prompt });
    checkConversation(context);
    if (!continues) return [context, undefined];
    return [context, typeof continues === "string" ? continues : "content"];
  }

  /** The variables as the template is to see them. This also fits the limits to the conversation. */
  #read(given: ChatContext): ChatContext {
    const reader = new ConversationReader();
    let context = given;
    for (const name of CONVERSATION) {
      const value = reader.read(given[name]);
      if (value !== given[name]) context = { ...context, [name]: value };
    }
    this.#environment.expect(context.messages?.length ?? 0, reader.characters);
    return context;
  }

  #choose({ tools = null }: ChatContext, options: Choice | undefined): string {
    checkOptionNames(options, RENDER_OPTIONS);
    const byDefault = tools !== null && this.#sources.has("tool_use") ? "tool_use" : DEFAULT_NAME;
    return options?.name ?? this.#chosen ?? byDefault;
  }

  #template(name: string): BaseTemplate {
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
      template = this.#environment.compile(source, this.names.length > 1 ? name : undefined);
      this.#compiled.set(name, template);
    }
    return template;
  }
}
