export { parseJson } from "../../python/parse-json.ts";
export { type ChatContext, type ChatOptions, ChatTemplate } from "./chat-template.ts";
export type { PromptSpan, PromptWithSpans } from "./extension.ts";
export type { NamedTemplate, TokenizerConfig } from "./tokenizer-config.ts";
