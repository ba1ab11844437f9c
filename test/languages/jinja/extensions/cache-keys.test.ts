import { Environment, Markup } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { Views } from "jingu/web";
import Keyv from "keyv";
import { describe, expect, test } from "vitest";

class User {
  #id: number;
  constructor(id) {
    this.#id = id;
  }
  id() {
    return this.#id;
  }
}

class Named {
  id: number;
  constructor(id) {
    this.id = id;
  }
  toString() {
    return "Ann";
  }
}

/** Each call makes new objects, and no two of its values have the same content. */
const distinctKeys = () => [
  ...[1, "1", true, "True", "true", null, "None", "null", "<", new Markup("<"), 2n ** 64n, 2n ** 64n + 1n],
  ...[
    ["a", "b"],
    ["a,b"],
    ['a","b'],
    [["a"], "b"],
    "['a', 'b']",
    [1, "2"],
    ["1", 2],
    [],
    {},
    new Set(),
    new Set(["a"]),
  ],
  ...[{ a: 1 }, { a: "1" }, { a: { b: 1 } }, { a: { b: 2 } }, new Map([[1, "a"]]), new Map([["1", "a"]])],
  ...[new Date(0), new Date(1), new Date(0).toJSON(), new Named(1), new Named(2), "Ann", [new Named(3)]],
  ...[
    new URL("http://a.test/"),
    new URL("http://b.test/"),
    new URLSearchParams("a=1&a=3"),
    new URLSearchParams("a=2&a=3"),
  ],
];

const circular: unknown[] = [];
circular.push(circular);
const UNKNOWABLE = {
  "an instance": new User(1),
  "an instance in a list": [new User(1)],
  "an instance in a dict": { user: new User(1) },
  "an instance in a Map": new Map([["user", new User(1)]]),
  "a missing value": undefined,
  "a missing value in a list": ["user", undefined],
  "a missing value in a dict": { id: undefined },
  "a dict of functions": { id: () => 1 },
  "a list that holds itself": circular,
  "a symbol": Symbol("id"),
  headers: new Headers({ a: "1" }),
};

const jinja = (key) => `{% cache ("k", ${key}) %}{{ text }}{% endcache %}`;
const django = (key, more = "") => `{% load cache %}${more}{% cache 60 k ${key} %}{{ text }}{% endcache %}`;

describe.each([
  ["Jinja", () => new Environment({ extensions: ["cache"] }), jinja, "request.args"],
  ["Django", () => new DjangoEnvironment(), django, "request.GET"],
])("a key of %s", (_, makeEnvironment, sourceOf, query) => {
  test("tells values apart by content", () => {
    const page = makeEnvironment().fromString(sourceOf("key"));
    const expected = distinctKeys().map((_, index) => `${index}`);
    expect(distinctKeys().map((key, text) => page.render({ key, text }))).toEqual(expected);
    expect(distinctKeys().map((key) => page.render({ key, text: "miss" }))).toEqual(expected);
  });

  test("holds every value of a query", async () => {
    const views = new Views({ environment: makeEnvironment() });
    const texts = [];
    for (const [text, url] of ["/?a=1&a=3", "/?a=2&a=3", "/?a=1&a=2", "/?a=1&a=3"].entries()) {
      texts.push(await views.renderString(sourceOf(query), { text }, { request: { url } }));
    }
    expect(texts).toEqual(["0", "1", "2", "0"]);
  });
});

test.each(Object.entries(UNKNOWABLE))("Jinja refuses %s as a key, and Django does not cache", (_, key) => {
  const refusing = new Environment({ extensions: ["cache"] }).fromString(jinja("key"));
  expect(() => refusing.render({ key })).toThrow("the key of 'cache'");
  const page = new DjangoEnvironment().fromString(django("key"));
  expect(["Ann", "Bo"].map((text) => page.render({ key, text }))).toEqual(["Ann", "Bo"]);
});

describe.each(["", "?", "<%s>"])("with stringIfInvalid '%s'", (stringIfInvalid) => {
  test.each([
    django("request.session.session_key"),
    django("1 user.gone"),
    django("user.gone|length"),
    django('user.gone|add:"x"'),
    `${django("key", "{% with key=user.gone %}")}{% endwith %}`,
  ])("Django does not cache under a missing key: %s", (source) => {
    const page = new DjangoEnvironment({ stringIfInvalid }).fromString(source);
    expect(["Ann", "Bo"].map((text) => page.render({ user: {}, text }))).toEqual(["Ann", "Bo"]);
  });
});

test("Django caches under the default of a missing key", () => {
  const page = new DjangoEnvironment().fromString(django('user.id|default:"guest"'));
  expect(["a", "b"].map((text) => page.render({ text }))).toEqual(["a", "a"]);
});

test("a synchronous render of Django's hits with an async store, and fills it", async () => {
  const caches = { default: new Keyv() };
  const [page, other] = [1, 2].map(() => new DjangoEnvironment({ caches }).fromString(django("1")));
  expect([page.render({ text: "a" }), page.render({ text: "b" }), ...page.generate({ text: "c" })]).toEqual([
    "a",
    "a",
    "a",
  ]);
  await expect.poll(() => caches.default.store.size).toBe(1);
  expect(await other.renderAsync({ text: "d" })).toBe("a");
});
