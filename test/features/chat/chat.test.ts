import { SecurityError, TemplateLimitError, TemplateNotFound, TemplateRuntimeError, TemplateSyntaxError } from "jingu";
import { ChatTemplate } from "jingu/chat";
import { afterEach, describe, expect, test, vi } from "vitest";
import { BACKENDS } from "../../support/cases.ts";
import { conversation, HABITS } from "./conversations.mjs";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe.each(BACKENDS)("the %s", (backend) => {
  const render = (source, context, options) => new ChatTemplate(source, { backend, ...options }).render(context);

  test("trims around tags, has loop controls and escapes nothing", () => {
    const source =
      "{% for m in messages %}\n  {% if m == 'b' %}\n    {% continue %}\n  {% endif %}\n{{ m }}\n{% endfor %}\n";
    expect(render(source, { messages: ["<a>", "b", "c"] })).toBe("<a>\nc\n");
  });

  // The expected texts are those of Python's json.dumps.
  test.each([
    ["tojson", '{"z": "<é>\'", "a": [1, null]}'],
    ["tojson(ensure_ascii=true)", '{"z": "<\\u00e9>\'", "a": [1, null]}'],
    ["tojson(sort_keys=true, separators=(',', ':'))", '{"a":[1,null],"z":"<é>\'"}'],
    ["tojson(indent=1)", '{\n "z": "<é>\'",\n "a": [\n  1,\n  null\n ]\n}'],
  ])("%s", (filter, expected) => {
    expect(render(`{{ value|${filter} }}`, { value: { z: "<é>'", a: [1, null] } })).toBe(expected);
  });

  test("tojson gives plain text, which escapes nothing that is added to it", () => {
    expect(render("{{ '<' + 1|tojson }}")).toBe("<1");
  });

  test("generation writes its body, in a scope of its own", () => {
    expect(render("{% set a = 1 %}{% generation %}{{ a }}{% set a = 2 %}{% endgeneration %}{{ a }}")).toBe("11");
  });

  test("raise_exception gives its message and its line", () => {
    const raise = () => render("\n{{ raise_exception('roles must alternate') }}");
    expect(raise).toThrow(TemplateRuntimeError);
    expect(raise).toThrow(expect.objectContaining({ reason: "roles must alternate", lineno: 2 }));
  });

  test("strftime_now reads the clock in local time", () => {
    vi.stubEnv("TZ", "Asia/Tokyo");
    const now = () => new Date("2024-07-25T20:30:00.250Z");
    expect(render("{{ strftime_now('%d %b %Y %H:%M %f[%z]') }}", {}, { now })).toBe("26 Jul 2024 05:30 250000[]");
  });

  test("the messages cannot be changed", () => {
    const messages = [{ role: "user" }];
    expect(() => render("{{ messages.pop() }}", { messages })).toThrow(SecurityError);
    expect(() => render("{{ messages[0].update(role='system') }}", { messages })).toThrow(SecurityError);
    expect(messages).toEqual([{ role: "user" }]);
  });
});

describe("a tokenizer config", () => {
  const config = {
    bos_token: "<s>",
    eos_token: { __type: "AddedToken", content: "</s>" },
    pad_token: null,
    add_bos_token: true,
    additional_special_tokens: ["<a>", { content: "<b>" }],
    extra_special_tokens: { image_token: "<image>" },
    chat_template: [
      { name: "default", template: "{{ bos_token }}{{ eos_token }}{{ pad_token }}{{ image_token }}" },
      { name: "tool_use", template: "{{ tools|length }} tools" },
      { name: "rag", template: "rag{{ additional_special_tokens }}" },
      { name: "broken", template: "{% if %}" },
    ],
  };
  const template = new ChatTemplate(config);

  test("gives its special tokens, which a variable overrides", () => {
    expect(template.render()).toBe("<s></s><image>");
    expect(template.render({ bos_token: "" })).toBe("</s><image>");
    expect(template.specialTokens).not.toHaveProperty("add_bos_token");
  });

  test("picks tool_use where there are tools, or the template that is named", () => {
    expect(template.names).toEqual(["default", "tool_use", "rag", "broken"]);
    expect(template.render({ tools: [] })).toBe("0 tools");
    expect(template.render({ tools: null })).toBe("<s></s><image>");
    expect(template.render({ tools: [] }, { name: "rag" })).toBe("rag");
    expect(ChatTemplate.fromTokenizerConfig(config, { name: "rag" }).render()).toBe("rag");
  });

  test("says what is wrong", () => {
    expect(() => template.render({}, { name: "other" })).toThrow(TemplateNotFound);
    expect(() => new ChatTemplate(config, { name: "broken" })).toThrow(TemplateSyntaxError);
    expect(() => new ChatTemplate({ bos_token: "<s>" })).toThrow("chat_template.jinja");
    expect(() => new ChatTemplate({ chat_template: [{ name: "a" }] })).toThrow("a list of { name, template }");
    expect(() => new ChatTemplate(Buffer.from("x"))).toThrow("made from a string");
    expect(() => ChatTemplate.fromTokenizerConfig("{}")).toThrow("JSON.parse");
  });
});

test("apply sets what apply_chat_template sets", () => {
  const template = new ChatTemplate("{{ [messages, tools, documents, add_generation_prompt, extra] }}");
  expect(template.apply([1], { extra: 2 })).toBe("[[1], None, None, False, 2]");
});

describe("limits", () => {
  const conversations = [4, 400].map(conversation);

  test.each(Object.keys(HABITS))("a million tokens are within them, for a template that %s", (habit) => {
    // The clock stands still, so that only the counted limits can fail.
    vi.useFakeTimers({ toFake: ["Date"] });
    for (const messages of conversations) {
      expect(new ChatTemplate(HABITS[habit]).render({ messages }).length).toBeGreaterThan(3_990_000);
    }
  });

  test("so they are in a runtime that hides its heap", () => {
    vi.spyOn(process, "memoryUsage").mockReturnValue({ heapUsed: 0 });
    const template = new ChatTemplate(HABITS["slices the rest at each message"]);
    expect(template.render({ messages: conversation(8000) }).length).toBeGreaterThan(4_000_000);
  });

  test("the time grows with the conversation, unless it is set", () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const wait = () => void vi.setSystemTime(Date.now() + 100_000);
    const render = (messages, limits) => () => new ChatTemplate("{{ wait() }}", { limits }).render({ messages, wait });
    expect(render([{ content: "hello" }])).toThrow("timeoutMs is 1000)");
    expect(render([{ content: [{ text: "x".repeat(250_000) }] }])).toThrow("timeoutMs is 3000)");
    expect(render(conversation(8000))).toThrow("timeoutMs is 60000)");
    expect(render(conversation(8000), { timeoutMs: 7 })).toThrow("timeoutMs is 7)");
  });

  test("a filter can walk a message that is longer than any list", () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const source = "{{ messages[0].content|selectattr('type', 'equalto', 'image')|list|length }}";
    const messages = [{ content: "x".repeat(1_000_001) }];
    expect(new ChatTemplate(source).apply(messages)).toBe("0");
    expect(() => new ChatTemplate(source, { limits: { collectionSize: 9 } }).apply(messages)).toThrow("collectionSize");
  });

  test("a runaway template is stopped, and the next render works", () => {
    const template = new ChatTemplate("{{ 'x' * size }}");
    expect(() => template.render({ size: 10 ** 9 })).toThrow(TemplateLimitError);
    expect(template.render({ size: 2 })).toBe("xx");
  });
});

test.each(["include 'a'", "include name", "import 'a' as a", "extends 'a'"])("{%% %s %%} finds nothing", (tag) => {
  expect(() => new ChatTemplate(`{% ${tag} %}`).render({ name: "a" })).toThrow("a chat template cannot load others");
});
