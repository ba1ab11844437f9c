import { describe, expect, test } from "vitest";
import { ALL_WAYS, render } from "./support.ts";

class Account {
  owner = "Ada";
  deleted = false;
  get initial() {
    return this.owner[0];
  }
  greeting() {
    return `Hi ${this.owner}`;
  }
  greet(other) {
    return `Hi ${other}`;
  }
  delete() {
    this.deleted = true;
  }
}
Account.prototype.delete.altersData = true;

describe.each(ALL_WAYS)("$title", ({ render, mode }) => {
  test("reads fields and getters, and calls methods with their this", async () => {
    const context = {
      a: new Account(),
      name: "Bo",
      shout() {
        return this.name.toUpperCase();
      },
    };
    expect(await render("{{ a.owner }} {{ a.initial }} {{ a.greeting.upper }} {{ shout }}", context)).toBe(
      "Ada A HI ADA BO",
    );
  });

  test("does not call what is marked, or needs arguments", async () => {
    const a = new Account();
    const kind = Object.assign(() => "called", { do_not_call_in_templates: true, label: "kept" });
    expect(await render("{{ a.delete }} {{ a.greet }} {{ kind.label }}", { a, kind }, { stringIfInvalid: "?" })).toBe(
      "? ? kept",
    );
    expect(a.deleted).toBe(false);
  });

  test("keeps constructors and prototypes out of reach", async () => {
    const context = {
      a: new Account(),
      d: {},
      xs: [1],
      s: "x",
      f: Object.assign(() => 1, { doNotCallInTemplates: true }),
    };
    const reads = Object.keys(context).flatMap((owner) =>
      ["constructor", "prototype", "toString", "call", "length"].map((name) => `{{ ${owner}.${name} }}`),
    );
    expect(
      await render(`${reads.join("")}{{ constructor }}{{ valueOf }}{{ xs|dictsort:"constructor" }}`, context),
    ).toBe("");
    await expect(render("{{ a.__proto__ }}", context)).rejects.toThrow("underscore");
  });

  test("lets an error through unless it is silent or under an operator", async () => {
    const failing = (fields) => () => {
      throw Object.assign(new Error("no database"), fields);
    };
    const context = { loud: failing({}), quiet: failing({ silentVariableFailure: true }) };
    expect(await render("[{{ quiet }}]{% if loud or 1 %}a{% else %}b{% endif %}", context)).toBe("[]b");
    await expect(render("{{ loud }}", context)).rejects.toThrow("no database");
  });

  test("awaits promises in the async modes, and refuses them in the others", async () => {
    async function* rows() {
      yield* [1, 2];
    }
    const context = () => ({
      user: Promise.resolve({ name: async () => "<A>", n: 3 }),
      rows,
      later: [Promise.resolve("x")],
    });
    const sources = {
      "{{ user.name|lower }}": "&lt;a&gt;",
      "{% if user.n == 3 %}yes{% endif %}": "yes",
      "{% for row in rows %}{{ row }}/{{ forloop.length }} {% endfor %}": "1/2 2/2 ",
      "{% for x in later %}{{ x }}{% endfor %}": "x",
    };
    for (const [source, text] of Object.entries(sources)) {
      const result = expect(render(source, context()));
      await (mode.endsWith("Async") ? result.resolves.toBe(text) : result.rejects.toThrow("renderAsync"));
    }
  });
});

test("querystring and csrf_token read the request and the token", () => {
  const source = '{% querystring page=2 q=None %} {% include "part" only %} {% csrf_token %}';
  const templates = { part: "{% querystring %}" };
  const address = "/list?q=a+b&tag=x&tag=y";
  const requests = [
    new Request(`https://example.com${address}`),
    { originalUrl: address, url: "/" },
    { GET: new URL(address, "https://example.com").searchParams },
  ];
  for (const request of requests) {
    expect(render(source, { request, csrf_token: () => "t<" }, { templates })).toBe(
      '?tag=x&amp;tag=y&amp;page=2 ?q=a+b&amp;tag=x&amp;tag=y <input type="hidden" name="csrfmiddlewaretoken" value="t&lt;">',
    );
  }
  expect(() => render("{% querystring %}")).toThrow("needs the variable 'request'");
});

test.each([
  [
    "{% for k in forloop %}{{ k }} {% endfor %}",
    "parentloop length counter0 counter revcounter revcounter0 first last ",
  ],
  [
    "{% for k, v in forloop.items %}{{ k }}={{ v }} {% endfor %}",
    "parentloop={} length=1 counter0=0 counter=1 revcounter=1 revcounter0=0 first=True last=True ",
  ],
  ["{{ forloop.keys|length }} {{ forloop.values }}", "8 dict_values([{}, 1, 0, 1, 1, 0, True, True])"],
  ["{% if 'first' in forloop %}in{% endif %} {{ forloop.copy.counter }} {{ forloop.get }}|{{ forloop.0 }}", "in 1 |"],
  ["{% for y in 'z' %}{{ forloop.parentloop.items|length }}{% endfor %}", "8"],
  [
    "{% querystring forloop parentloop=None %}",
    "?length=1&counter0=0&counter=1&revcounter=1&revcounter0=0&first=True&last=True",
  ],
])("forloop is a dict: %s", (body, expected) => {
  expect(render(`{% for x in 'a' %}${body}{% endfor %}`, {}, { autoescape: false })).toBe(expected);
});
