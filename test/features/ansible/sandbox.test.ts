import { SecurityError } from "jingu";
import { AnsibleEnvironment, AnsibleExtension } from "jingu/ansible";
import { ChatTemplate } from "jingu/chat";
import { SandboxedEnvironment, unsafe } from "jingu/sandbox";
import { expect, test } from "vitest";

class Account {
  name = "ann";
  _token = "hush";

  close() {}
}

const render = (env, expression, a: unknown = new Account()) => env.fromString(`{{ ${expression} }}`).render({ a });
const play = new AnsibleEnvironment({ sandbox: true });

test.each([
  "a|json_query('_token')",
  "[a]|json_query('[*]._token')",
  "[a]|json_query(\"[?_token == 'hush'].name\")",
  "[a]|json_query('sort_by(@, &_token)')",
  "{'k': a}|json_query('k.{t: _token}')",
  "a|json_query('constructor')",
  "a|get_path('_token')",
  "'_token'|extract(a)",
])("%s is refused", (expression) => {
  expect(() => render(play, expression)).toThrow(SecurityError);
});

test.each(["*", "values(@)", "keys(@)", "merge(@, @)", "length(@)"])("the query %s lists no fields", (query) => {
  expect(() => render(play, `a|json_query('${query}')`)).toThrow("Account");
});

test("a query reads what a template may", () => {
  expect(render(play, "a|json_query('[name, close, to_string(@)]')")).toBe(`['ann', None, '"<Account object>"']`);
  expect(render(play, "a|json_query('_id')", { _id: 1 })).toBe("1");
});

test.each(["tojson", "to_json", "to_nice_json"])("%s calls no toJSON that the template may not", (filter) => {
  const env = new SandboxedEnvironment({ extensions: [AnsibleExtension] });
  env.isSafeAttribute = (_, name) => name === "name";
  const account = Object.assign(new Account(), { toJSON: () => "hush" });
  expect(() => render(env, `[a]|${filter}`, account)).toThrow(SecurityError);
  expect(() => render(env, `a|${filter}`, { toJSON: unsafe(() => "hush") })).toThrow(SecurityError);
  expect(render(env, `a|${filter}`, new Date(0))).toBe('"1970-01-01T00:00:00.000Z"');
});

test("a chat template sees no private field of a message", () => {
  const chat = new ChatTemplate("{{ messages[0]._token }}{{ messages|tojson }}");
  expect(chat.apply([new Account()])).toBe('[{"name": "ann"}]');
});
