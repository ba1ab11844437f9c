import { setImmediate as tick } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { DictLoader, Environment, FunctionLoader } from "jingu";
import { AnsibleEnvironment } from "jingu/ansible";
import nunjucks from "jingu/nunjucks";
import { Views } from "jingu/web";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { calledBack } from "../../languages/nunjucks/support.ts";
import { BACKENDS, MODES } from "../../support/cases.ts";
import { ENGINES } from "../../support/languages.ts";

const failure = new Error("no database");
const failing = () => Promise.reject(failure);
const slow = (value = "a") => tick().then(() => tick(value));

let unhandled = [];
const note = (reason) => unhandled.push(reason);
beforeEach(() => {
  unhandled = [];
  process.on("unhandledRejection", note);
});
afterEach(async () => {
  await slow();
  process.off("unhandledRejection", note);
  expect(unhandled).toEqual([]);
});

class Page {
  b = failing();
}

function cyclic() {
  const d = { b: failing() };
  return Object.assign(d, { self: d });
}

async function readLate(chunks) {
  let text = "";
  await slow();
  for await (const chunk of chunks) text += await slow(chunk);
  return text;
}

const RUNS = {
  renderAsync: MODES.renderAsync,
  generateAsync: (template, data) => readLate(template.generateAsync(data)),
  stream: (template, data) => readLate(template.stream(data)),
  renderBlockAsync: (template, data) => template.renderBlockAsync("x", data),
  generateBlockAsync: (template, data) => readLate(template.generateBlockAsync("x", data)),
};

const WAYS = Object.keys(ENGINES).flatMap((language) =>
  BACKENDS.flatMap((backend) => Object.keys(RUNS).map((mode) => [language, backend, mode])),
);

describe.each(WAYS)("%s, %s, %s", (language, backend, mode) => {
  const render = (source, data, options = {}) =>
    RUNS[mode](ENGINES[language]({}, { backend, ...options }).fromString(`{% block x %}${source}{% endblock %}`), data);

  test("a promise that fails early fails the render where it is read", async () => {
    const withCall = language === "Django" ? "{% with d=f %}" : "{% with d = f() %}";
    const cases = [
      ["{{ a }}{{ b }}", () => ({ a: slow(), b: failing() })],
      ["{{ a }}{{ b }}", () => new Map(Object.entries({ a: slow(), b: failing() }))],
      ["{{ a }}{{ b }}", () => ({ a: slow(), b: runInNewContext("Promise.reject(failure)", { failure }) })],
      ["{{ a }}{{ d.c.1.b }}", () => ({ a: slow(), d: { c: [0, new Map([["b", failing()]])] } })],
      ["{{ a }}{{ d.b }}", () => ({ a: slow(), d: new Page() })],
      ["{{ a }}{{ d.self.b }}", () => ({ a: slow(), d: cyclic() })],
      ["{{ a }}{% for b in d %}{{ b }}{% endfor %}", () => ({ a: slow(), d: new Set([failing()]) })],
      ["{{ a }}{{ d.2000.b }}", () => ({ a: slow(), d: [...Array(2000).fill({}), new Page()] })],
      ["{{ a }}{{ d.b }}", () => ({ a: slow(), d: Promise.resolve({ b: failing() }) })],
      [`${withCall}{{ d.a }}{{ d.b }}{% endwith %}`, () => ({ f: () => ({ a: slow(), b: failing() }) })],
      [`${withCall}{{ d.a }}{{ d.b }}{% endwith %}`, () => ({ f: async () => ({ a: slow(), b: failing() }) })],
      ["{% for d in rows %}{{ d.a }}{{ d.b }}{% endfor %}", () => ({ rows: rows() })],
    ];
    for (const [source, data] of cases) await expect(render(source, data()), source).rejects.toBe(failure);
    await expect(render("{{ a }}{{ b }}", { a: slow() }, { globals: { b: failing() } })).rejects.toBe(failure);
  });

  test("one that is never read does no harm", async () => {
    expect(await render("{{ a }}", { a: slow(), b: failing() })).toBe("a");
    expect(await render("{{ a }}", { a: "a", d: [new Page()] })).toBe("a");
    expect(await render("{{ d.a }}", { d: slow().then(() => ({ a: "a", b: failing() })) })).toBe("a");
    await expect(render("{% include 'none' %}{{ b }}", { b: failing() })).rejects.toThrow("not found");
  });
});

function* rows() {
  yield { a: slow(), b: failing() };
}

test("the search for promises runs none of the application's code", async () => {
  const calls = [];
  const spy = (name) => () => void calls.push(name);
  const getter = { get: spy("getter"), enumerable: true };
  // biome-ignore lint/suspicious/noThenProperty: a query that starts when it is awaited
  const lazy = (query) => Object.assign(query, { then: spy("then") });
  const data = {
    a: slow(),
    object: Object.defineProperty({}, "x", getter),
    list: Object.defineProperty([], 0, getter),
    sparse: Object.assign([], { 4000000000: failing() }),
    map: Object.assign(new Map(), { values: spy("values") }),
    proxy: new Proxy({}, new Proxy({}, { get: spy("trap") })),
    thenable: lazy({}),
    query: lazy(new Promise(() => {})),
  };
  expect(await new Environment().fromString("{{ a }}").renderAsync(data)).toBe("a");
  expect(calls).toEqual([]);
});

test("a large list that renders share is searched again once it has changed", async () => {
  const template = new Environment().fromString("{{ a }}");
  const list = Array.from({ length: 2000 }, () => ({}));
  for (const change of [() => {}, () => list.push(new Page()), () => list.fill(new Page())]) {
    change();
    expect(await template.renderAsync({ a: slow(), list })).toBe("a");
  }
});

test("what a filter gives, the data of a module, and the arguments of its macros count too", async () => {
  const env = new Environment();
  env.addFilter("load", () => ({ a: slow(), b: failing() }));
  await expect(env.fromString("{% set d = 1|load %}{{ d.a }}{{ d.b }}").renderAsync()).rejects.toBe(failure);
  await expect(env.fromString("{{ a }}{{ b }}").makeModuleAsync({ a: slow(), b: failing() })).rejects.toBe(failure);
  const { m } = await env.fromString("{% macro m(a, d) %}{{ d.b }}{% endmacro %}").makeModuleAsync();
  await expect(m(slow(), new Page())).rejects.toBe(failure);
});

test("in Ansible", async () => {
  const template = new AnsibleEnvironment().fromString("{{ a }}{{ d.b }}");
  await expect(template.renderAsync({ a: slow(), d: { b: failing() } })).rejects.toBe(failure);
});

test.each([false, true])("in Nunjucks, with a loader that waits: %s", async (isAsync) => {
  const source = { src: "{% set e = f() %}{{ a|wait }}{{ d.b|wait }}{{ e.b|wait }}", path: "page" };
  const getSource = (_, done) => (isAsync ? slow().then(() => done(null, source)) : source);
  const env = new nunjucks.Environment({ async: isAsync, getSource });
  env.addFilter("wait", (promise, done) => void promise.then((value) => done(null, value), done), true);
  const rendering = calledBack((done) => env.render("page", { a: slow(), d: new Page(), f: () => new Page() }, done));
  await expect(rendering).rejects.toMatchObject({ cause: failure });
});

describe("in views", () => {
  const page = "{{ a }}{{ d.b }}";
  const loader = new DictLoader({ page });

  test.each([
    ["the loader", () => new Views({ loader: new FunctionLoader(() => slow(page)) }).render("page", { d: new Page() })],
    ["the reader", () => readLate(new Views({ loader }).stream("page", { d: new Page() }))],
    [
      "a processor",
      () => {
        const contextProcessors = [async () => ({ d: new Page() }), () => slow({})];
        return new Views({ loader, contextProcessors }).render("page");
      },
    ],
    ["the template", () => new Views({ loader }).render("page", Promise.resolve({ a: slow(), d: new Page() }))],
  ])("while %s waits", async (_, render) => {
    await expect(render()).rejects.toBe(failure);
  });

  test("that do not exist", async () => {
    await expect(new Views({ loader }).render("none", { d: new Page() })).rejects.toThrow("not found");
  });
});
