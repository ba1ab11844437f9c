import { readFileSync } from "node:fs";
import { ChatTemplate, parseJson } from "jingu/chat";
import { describe, expect, test } from "vitest";
import { BACKENDS } from "../../support/cases.ts";

// scripts/chat-oracle.py records the answers.
const LINES = readFileSync(new URL("transformers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

describe.each(BACKENDS)("the %s agrees with transformers", (backend) => {
  test.each(LINES)("%s", (line) => {
    const { template, config, messages = [{ content: "a" }], variables, text, spans, refused } = JSON.parse(line);
    const chat = new ChatTemplate({ ...config, chat_template: template }, { backend });
    const before = structuredClone(messages);
    if (refused) expect(() => chat.apply(messages, variables)).toThrow(/continue_final_message|must be|takes no/);
    else expect(chat.apply(messages, variables)).toBe(text);
    if (spans) expect(chat.applyWithSpans(messages, variables)).toEqual({ text, spans });
    expect(messages).toEqual(before);
  });
});

describe("data", () => {
  class Fields {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  class Secretive {
    #content = "a ";
    get content() {
      return this.#content;
    }
  }
  const template = new ChatTemplate(
    "{% for m in messages %}{{ m is mapping }} {{ 'role' in m }} {{ m.get('role') }} {{ m|tojson }} {{ m }}{% endfor %}{{ tools|tojson }}",
  );

  test("class instances work as their JSON would", () => {
    const call = new Fields({ arguments: new Fields({ url: new URL("https://example.com") }), run() {} });
    const messages = [new Fields({ role: "user", tool_calls: [call] }), new Fields({ toJSON: () => ({ role: "x" }) })];
    const variables = { tools: [new Fields({ name: "f" })] };
    const expected = template.apply(...JSON.parse(JSON.stringify([messages, variables])));
    expect(template.apply(messages, variables)).toBe(expected);
    expect(template.render({ messages, ...variables })).toBe(expected);
    expect(messages[0].tool_calls[0]).toBe(call);
  });

  test("parseJson keeps whole floats and the order of keys", () => {
    const chat = new ChatTemplate(
      parseJson('{"1": 0, "chat_template": "{{ x }}{{ messages[0]|tojson }}{{ messages[0].content }}."}'),
    );
    const messages = parseJson('[{"content": "a", "2": 1.0}]');
    expect(chat.apply(messages, parseJson('{"x": 2.0, "1": 0}'))).toBe('2.0{"content": "a", "2": 1.0}a.');
  });

  test("a getter can be read and continued", () => {
    const chat = new ChatTemplate("{{ messages[0].content }}<end>");
    expect(chat.apply([new Secretive()])).toBe("a <end>");
    expect(chat.apply([new Secretive()], { continue_final_message: true })).toBe("a ");
  });

  test("plain messages are not copied, even if they hold themselves", () => {
    const messages = [{ content: [{ text: "a" }] }];
    Object.assign(messages[0], { thread: messages, self: messages[0] });
    const isOriginal = (seen) => seen === messages;
    expect(new ChatTemplate("{{ isOriginal(messages) }}").apply(messages, { isOriginal })).toBe("True");
  });
});

test("what would be ignored is refused", () => {
  const template = new ChatTemplate("{{ messages[0].content }}");
  const messages = [{ content: "a" }];
  expect(() => template.apply([messages])).toThrow("list of conversations");
  expect(() => template.apply(messages, { tools: [() => {}] })).toThrow("tools[0] must be a JSON schema");
  expect(() => template.apply(messages, { chat_template: "x" })).toThrow("constructor");
  expect(() => template.apply(messages, { addGenerationPrompt: true })).toThrow("add_generation_prompt");
  expect(() => template.apply(messages, {}, { add_generation_prompt: true })).toThrow("with the variables");
  expect(() => template.applyWithSpans(messages, { continue_final_message: true })).toThrow("cannot be used");
  expect(() => new ChatTemplate("", { timeoutMs: 5 })).toThrow("no option 'timeoutMs'");
  expect(() => new ChatTemplate("", { limit: {} })).toThrow("Did you mean 'limits'?");
  expect(template.apply(messages, { messages, tokenize: false })).toBe("a");
});
