import { isMapping, type PlainObject, typeName } from "../../core/values/kinds.ts";

const NO_TOKENS = "it gives text, which a tokenizer can then encode";
const FIRST_ARGUMENT = "the messages are the first argument";

/** Arguments of `apply_chat_template`, or likely spellings of them, that would be ignored as variables. */
const MISPLACED: Readonly<Record<string, string>> = {
  addGenerationPrompt: "write 'add_generation_prompt'",
  continueFinalMessage: "write 'continue_final_message'",
  chat_template: "give a source to the constructor, or { name } as the third argument",
  conversation: FIRST_ARGUMENT,
  conversations: FIRST_ARGUMENT,
  return_assistant_tokens_mask: "call applyWithSpans",
  tokenize: NO_TOKENS,
};

export function checkVariableNames(messages: unknown, variables: Readonly<PlainObject>): void {
  if ((variables.messages ?? messages) !== messages)
    throw new TypeError(`apply takes no 'messages': ${FIRST_ARGUMENT}`);
  for (const name in variables) {
    if (Object.hasOwn(MISPLACED, name) && variables[name]) {
      throw new TypeError(`apply takes no '${name}': ${MISPLACED[name]}`);
    }
  }
}

/** Refuses what `apply_chat_template` refuses, and a batch, for which it gives a list. */
export function checkConversation({ messages, tools, documents }: Readonly<PlainObject>): void {
  if (!Array.isArray(messages)) throw new TypeError("messages must be an array");
  if (Array.isArray(messages[0])) {
    throw new TypeError("messages is a list of conversations; call apply once for each of them");
  }
  requireObjects("tools", tools, "a JSON schema");
  requireObjects("documents", documents, "an object, such as { title, text }");
}

function requireObjects(name: string, list: unknown, expected: string): void {
  if (list === null) return;
  if (!Array.isArray(list)) throw new TypeError(`${name} must be an array, not ${typeName(list)}`);
  const index = list.findIndex((item) => !isMapping(item));
  if (index >= 0) throw new TypeError(`${name}[${index}] must be ${expected}, not ${typeName(list[index])}`);
}
