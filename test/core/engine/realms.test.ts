import { runInNewContext, runInThisContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { ENGINES, RENDERERS } from "../../support/languages.ts";

/** A value from another realm, as Jest gives, renders as one from ours does. */

const VALUES = [
  "new Date(86400000)",
  "new Map([['a', 1], ['b', new Date(0)]])",
  "new Map()",
  "new Set([2, 1])",
  "new Set()",
  "/a+/g",
  "({ a: 1, b: [new Map([[1, 2]])] })",
  "[2, 1]",
  "new Uint8Array([97, 98])",
  "new TypeError('bad')",
  "new String('ab')",
];

const PYTHON = [
  "{{ x }}",
  "{{ [x] }}",
  "{{ x|tojson }}",
  "{{ x|pprint }}",
  "{{ x|length }}",
  "{{ x|list }}",
  "{{ 1 if x else 0 }} {{ x is mapping }} {{ x is iterable }} {{ x == y }}",
  "{{ x.a }} {{ x['a'] }} {{ x.message }} {{ x.size }}",
  "{{ x.items()|list }}",
  "{{ x.strftime('%Y') }} {{ x - y }} {{ x <= y }} {{ {x: 1}[y] }}",
  "{{ 1 in x }} {{ x.union(y) }}",
];

const SOURCES = {
  Jinja: PYTHON,
  sandbox: PYTHON,
  Ansible: [...PYTHON, "{{ x|to_yaml }}", "{{ x|type_debug }}", "{{ x|dict2items }}"],
  chat: PYTHON,
  Django: [
    "{{ x }}",
    "{{ x|date:'Y-m-d' }} {{ x|length }} {{ x.a }} {{ x.year }}",
    "{{ x|json_script }}",
    "{% for k, v in x.items %}{{ k }}{{ v }}{% endfor %}{% if x %}1{% endif %}{% if x == y %}2{% endif %}",
  ],
  Nunjucks: ["{{ x }} {{ x|length }} {{ x is mapping }} {{ x|dump }}", "{{ 'baa'|replace(x, '-') }}", "{{ 'a' in x }}"],
};

function outcomeOf(render) {
  try {
    return render();
  } catch (error) {
    return error.message;
  }
}

describe.each(Object.entries(RENDERERS))("%s", (language, render) => {
  test.each(VALUES)("%s", (code) => {
    const [ours, theirs] = [runInThisContext, runInNewContext].map((run) => {
      const data = { x: run(code), y: runInThisContext(code) };
      return SOURCES[language].map((source) => outcomeOf(() => render(source, data)));
    });
    expect(theirs).toEqual(ours);
  });

  test("a Map gives the variables", () => {
    const code = "new Map([['a', 1]])";
    expect(render("{{ a }}", runInNewContext(code))).toBe(render("{{ a }}", runInThisContext(code)));
  });
});

test.each(Object.entries(ENGINES))("%s waits for a promise", async (_, engine) => {
  const data = runInNewContext("({ a: Promise.resolve(new Map([['b', 1]])), unused: Promise.reject(new Error()) })");
  expect(await engine({}).fromString("{{ a.b }}").renderAsync(data)).toBe("1");
});

test("a class that only takes the tag of a Map is not one", () => {
  const x = runInNewContext("new (class { a = 1; get [Symbol.toStringTag]() { return 'Map'; } })()");
  expect(RENDERERS.Jinja("{{ x.a }} {{ x is mapping }}", { x })).toBe("1 False");
});
