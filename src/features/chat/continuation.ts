import { fail } from "../../core/errors/errors.ts";
import { isMap } from "../../core/errors/realms.ts";
import { Dict, dictEntries, dictGet } from "../../core/values/dict.ts";
import { isMapping, type Mapping } from "../../core/values/kinds.ts";
import { skipSpaceBack, stripSpace } from "../../python/whitespace.ts";

/**
 * Shows where the final message ends in the prompt. A template can measure or cut the text that holds it, so it must be
 * the very word that `transformers` uses.
 */
const MARKER = "CONTINUE_FINAL_MESSAGE_TAG";

/** `continue_final_message`: a prompt that stops where the text of the final message does. */
export class Continuation {
  /** The messages to render, with a marker after that text. */
  readonly messages: readonly unknown[];
  #text = "";

  /** `field` is the key of the final message to continue, and `source` the template. */
  constructor(messages: readonly unknown[], field: string, source: string) {
    const final = messages.at(-1);
    const content = memberOf(final, field) ?? refuse(`the final message has no '${field}'`);
    if (!source.includes(field)) refuse(`the template never mentions '${field}'`);
    const marked = Array.isArray(content) ? this.#markLastText(content) : this.#mark(content, field);
    this.messages = messages.with(-1, replacing(final as Mapping, field, marked));
  }

  /** The prompt up to the marker. A template that has trimmed the space after it would have trimmed the text's too. */
  cut(prompt: string): string {
    const end = prompt.lastIndexOf(MARKER);
    if (end < 0 || !prompt.includes(stripSpace(this.#text))) {
      fail("continue_final_message is set, but the template leaves out or changes the text of the final message");
    }
    return prompt.slice(0, prompt[end + MARKER.length] === " " ? end : skipSpaceBack(prompt, end));
  }

  #markLastText(parts: readonly unknown[]): unknown[] {
    const index = parts.findLastIndex((part) => memberOf(part, "text") !== undefined);
    if (index < 0) refuse("no part of the final message has a 'text'");
    const part = parts[index] as Mapping;
    return parts.with(index, replacing(part, "text", this.#mark(dictGet(part, "text"), "text")));
  }

  #mark(text: unknown, field: string): string {
    if (typeof text !== "string") refuse(`the '${field}' of the final message is not a string`);
    this.#text = text;
    return `${text}${MARKER} `;
  }
}

function memberOf(owner: unknown, key: string): unknown {
  return isMapping(owner) ? dictGet(owner, key) : undefined;
}

function replacing(dict: Mapping, key: string, value: unknown): Mapping {
  if (isMap(dict)) return new Dict(dictEntries(dict)).set(key, value);
  const changed = { value, enumerable: true };
  return Object.defineProperties({}, { ...Object.getOwnPropertyDescriptors(dict), [key]: changed });
}

function refuse(reason: string): never {
  throw new TypeError(`continue_final_message is set, but ${reason}`);
}
