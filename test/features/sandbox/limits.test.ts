import { setTimeout as sleep } from "node:timers/promises";
import { DictLoader, Environment, TemplateLimitError } from "jingu";
import { DEFAULT_LIMITS, SandboxedEnvironment } from "jingu/sandbox";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collect, MODES, WAYS } from "../../support/cases.ts";

const FOREVER = "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}";
const never = () => new Promise(() => {});
const limited = (limits, source, options = {}) =>
  new SandboxedEnvironment({ ...options, limits: { timeoutMs: Infinity, ...limits } }).fromString(source);

afterEach(() => vi.useRealTimers());

describe.each(WAYS)("the %s in %s", (backend, mode) => {
  const run = async (limits, source, data) => MODES[mode](limited(limits, source, { backend }), data);

  test.each([
    ["steps", 2000, "{% for i in range(n) %}{% endfor %}", 100, 5000],
    ["outputLength", 100, "{% for i in range(n) %}x{% endfor %}", 100, 101],
    ["outputLength", 100, "{% macro m() %}{{ 'x' * n }}{% endmacro %}{{ m()|length }}", 100, 101],
    ["depth", 10, "{% macro m(k) %}{{ m(k - 1) if k > 1 }}{% endmacro %}{{ m(n) }}{{ m(n) }}", 9, 10],
    ["stringLength", 1000, "{{ ('x' * n)|length }}", 1000, 1001],
    ["stringLength", 1000, "{{ ('x' * 600 ~ 'y' * n)|length }}", 400, 401],
    ["stringLength", 1000, "{{ ('ß' * n)|upper|length }}", 500, 501],
    ["collectionSize", 100, "{{ ([0] * 50 + [1] * n)|length }}", 50, 51],
    ["rangeLength", 100, "{{ range(n)|length }}", 100, 101],
    ["integerBits", 1000, "{{ 3 ** n > 0 }}", 500, 700],
    ["memory", 1_000_000, "{{ ('x' * n)|length }}", 1000, 5_000_000],
  ])("%s of %i: %s", async (limit, value, source, within, past) => {
    await expect(run({ [limit]: value }, source, { n: within })).resolves.toBeTypeOf("string");
    const refusal = run({ [limit]: value }, source, { n: past });
    await expect(refusal).rejects.toThrow(TemplateLimitError);
    await expect(refusal).rejects.toThrow(`limits.${limit} is ${value}`);
  });

  test("timeoutMs stops a loop", async () => {
    await expect(run({ timeoutMs: 20, steps: Infinity }, FOREVER)).rejects.toThrow("limits.timeoutMs is 20");
  });

  test("timeoutMs stops a row of slow calls", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const slow = vi.fn(() => void vi.setSystemTime(Date.now() + 30));
    await expect(run({ timeoutMs: 100 }, "{{ slow() }}".repeat(50), { slow })).rejects.toThrow("limits.timeoutMs");
    expect(slow).toHaveBeenCalledTimes(4);
  });

  test("a function of the host cannot swallow the end of the budget", async () => {
    const attempt = (callback) => {
      try {
        callback();
      } catch {}
    };
    const source = `{% macro m() %}${FOREVER}{% endmacro %}{{ attempt(m) }}`;
    await expect(run({ steps: 5000 }, source, { attempt })).rejects.toThrow("limits.steps");
  });

  test("each render has a budget of its own, which an imported macro draws on", async () => {
    const loader = new DictLoader({ lib: "{% macro m(n) %}{% for i in range(n) %}{% endfor %}ok{% endmacro %}" });
    const template = limited({ steps: 3000 }, "{% from 'lib' import m %}{{ m(n) }}", { backend, loader });
    for (let round = 0; round < 5; round++) {
      await expect(MODES[mode](template, { n: 9000 })).rejects.toThrow(TemplateLimitError);
      await expect(MODES[mode](template, { n: 1000 })).resolves.toBe("ok");
    }
  });

  test("the defaults leave a large honest render alone", async () => {
    const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `<${(id * 7919) % 5000}>` }));
    const source = "{% for row in rows|sort(attribute='name') %}{{ row.name|e|upper }} {{ row|tojson }}\n{% endfor %}";
    expect(await run({}, source, { rows })).toBe(new Environment().fromString(source).render({ rows }));
  });
});

describe("time", () => {
  test.each(["renderAsync", "generateAsync"])("%s counts the wait for a promise", async (mode) => {
    const template = limited({ timeoutMs: 20 }, "{{ value }}");
    await expect(MODES[mode](template, { value: never() })).rejects.toThrow("limits.timeoutMs is 20");
  });

  test("an iterator that hangs does not hold up the error", async () => {
    const items = { [Symbol.asyncIterator]: () => ({ next: never, return: never }) };
    const template = limited({ timeoutMs: 20 }, "{% for item in items %}{% endfor %}");
    await expect(template.renderAsync({ items })).rejects.toThrow(TemplateLimitError);
  });

  test.each(["generate", "generateAsync"])("%s does not count the time that its reader takes", async (mode) => {
    vi.useFakeTimers({ toFake: ["Date"] });
    let text = "";
    for await (const chunk of limited({ timeoutMs: 1000 }, "{% for i in range(500) %}{{ f() }}{% endfor %}")[mode]({
      f: () => "x",
    })) {
      text += chunk;
      vi.setSystemTime(Date.now() + 5000);
    }
    expect(text).toHaveLength(500);
  });

  test("a render that has ended leaves no timer", async () => {
    vi.useFakeTimers();
    const template = limited({ timeoutMs: 1000 }, "a{{ value }}b");
    await template.renderAsync({ value: Promise.resolve(1) });
    await collect(template.generateAsync({ value: Promise.resolve(1) }));
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe.each([Environment, SandboxedEnvironment])("the signal of a render in %o", (Kind) => {
  const reason = new Error("enough");
  const compile = (source) =>
    Kind === Environment ? new Kind().fromString(source) : limited({ steps: Infinity }, source);
  function soon() {
    const controller = new AbortController();
    sleep(5).then(() => controller.abort(reason));
    return { signal: controller.signal };
  }

  test("refuses to start once it is raised", async () => {
    const f = vi.fn();
    await expect(compile("{{ f() }}").renderAsync({ f }, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(f).not.toHaveBeenCalled();
  });

  test("ends a wait", async () => {
    await expect(compile("{{ value }}").renderAsync({ value: never() }, soon())).rejects.toBe(reason);
    await expect(collect(compile("a{{ value }}").generateAsync({ value: never() }, soon()))).rejects.toBe(reason);
  });

  test("ends a loop whose promises are always ready", async () => {
    async function* endless() {
      for (;;) yield 1;
    }
    await expect(compile("{% for i in endless() %}{% endfor %}").renderAsync({ endless }, soon())).rejects.toBe(reason);
  });
});

test("a sandbox sees a signal that is raised while it computes", async () => {
  const controller = new AbortController();
  const template = limited({ steps: Infinity }, `{{ stop() }}${FOREVER}`);
  const render = template.renderAsync({ stop: () => controller.abort() }, { signal: controller.signal });
  await expect(render).rejects.toMatchObject({ name: "AbortError" });
});

describe("sources", () => {
  test("one that is too long or has too many nodes is refused, also from a loader", () => {
    const loader = new DictLoader({ long: "x".repeat(101), dense: "{{ a }}".repeat(11), fit: "x".repeat(100) });
    const env = new SandboxedEnvironment({ loader, limits: { sourceLength: 100, sourceNodes: 20 } });
    expect(env.getTemplate("fit").render()).toHaveLength(100);
    expect(() => env.fromString("{% include 'long' %}").render()).toThrow("limits.sourceLength is 100");
    expect(() => env.getTemplate("dense")).toThrow("limits.sourceNodes is 20");
    expect(() => env.compileExpression("1+".repeat(60))).toThrow(TemplateLimitError);
  });

  test("nothing is computed while compiling", () => {
    expect(limited({}, "{{ 9 ** (9 ** 9) if big }}{{ 'x' * 10 ** 12 if big }}ok").render()).toBe("ok");
  });

  test("a large one still renders", () => {
    expect(limited({}, "{{ a }},".repeat(9000)).render({ a: 1 })).toBe("1,".repeat(9000));
  });

  test("more arguments than a JavaScript function takes are no fault of the template", () => {
    const template = new Environment({ backend: "compiler" }).fromString(`{{ 1|e(${"1,".repeat(66_000)}) if a }}ok`);
    expect(template.render()).toBe("ok");
  });
});

describe("the option", () => {
  test("changes only the limits that it names, and an overlay keeps the rest", () => {
    const env = new SandboxedEnvironment({ limits: { steps: 5, depth: undefined } });
    expect(env.overlay({ limits: { depth: 2 } }).limits).toEqual({ ...DEFAULT_LIMITS, steps: 5, depth: 2 });
  });

  test("refuses what would leave a default in force unnoticed", () => {
    expect(() => new SandboxedEnvironment({ limits: { step: 5 } })).toThrow("Did you mean 'steps'?");
    for (const steps of [-1, Number.NaN, "5", null]) {
      expect(() => new SandboxedEnvironment({ limits: { steps } })).toThrow("limits.steps must be a number");
    }
  });
});

describe("work that JavaScript does in one go is charged", () => {
  const numbers = Array.from({ length: 2000 }, (_, index) => (index * 7919) % 2003);
  const data = {
    ...{ text: "a".repeat(1e6), same: "a".repeat(1e6), numbers, big: 2n ** 90_000n, huge: new Array(1e5).fill(0) },
    ...{ object: Object.fromEntries(Array.from({ length: 9000 }, (_, index) => [`k${index}`, 1])), map: new Map() },
  };

  test.each([
    ...["text == same", "[text] == [same]", "text < same", "text is eq(same)", "'b' in text", "text ~ ''|safe"],
    ...["map[text]", "object[text]", "{text: 1}", "text in map", "numbers|attr(text)", "'%.1s' % text", "text % ()"],
    ...[
      "[text]|tojson",
      "'a'.removeprefix(text)",
      "numbers|sort",
      "numbers.copy().sort()",
      "not object",
      "-big",
      "huge|int",
    ],
  ])("%s", async (expression) => {
    const run = (steps) => limited({ steps }, `{% set x = ${expression} %}`, { autoescape: true }).renderAsync(data);
    await expect(run(5000)).rejects.toThrow("limits.steps");
    await expect(run(500_000)).resolves.toBe("");
  });
});

describe("long texts", () => {
  const text = `${"a".repeat(16_383)}😀${"ß<\n'\u{e0001}".repeat(9000)}`;

  test.each([
    "text|upper",
    "text|tojson",
    "[text]",
    "'%a' % text",
    "text.encode('ascii', 'xmlcharrefreplace').decode()",
  ])("%s is the same in slices", (expression) => {
    const source = `{{ ${expression} }}`;
    expect(limited({}, source).render({ text })).toBe(new Environment().fromString(source).render({ text }));
  });

  test("a long needle is found where JavaScript finds it", () => {
    const template = limited(
      {},
      "{{ [text.find(part), text.rfind(part), text.split(part)|length, text.count(part)] }}",
    );
    // Each Fibonacci word is full of partial matches of the earlier ones.
    const words = ["b", "a"];
    while (words.length < 20) words.push(words.at(-1) + words.at(-2));
    const text = words.at(-1);
    for (const part of [...words, ...words.map((word) => `${word}b`), ...words.map((word) => `b${word.slice(3)}`)]) {
      const pieces = text.split(part).length;
      const expected = [text.indexOf(part), text.lastIndexOf(part), pieces, pieces - 1];
      expect(template.render({ text, part })).toBe(`[${expected.join(", ")}]`);
    }
  });

  test("an error quotes only the start of one", () => {
    const render = () => limited({}, "{{ 'a'.index('b' * 5000000) }}").render();
    expect(render).toThrow(expect.objectContaining({ reason: `'${"b".repeat(9999)}…` }));
  });
});
