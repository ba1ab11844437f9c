export { type ChatContext, type ChatOptions, ChatTemplate } from "./chat-template.ts";
export type { NamedTemplate, TokenizerConfig } from "./tokenizer-config.ts";
