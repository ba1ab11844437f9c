import { setTimeout as sleep } from "node:timers/promises";
import { DictLoader, Environment, float, timedelta } from "jingu";
import Keyv from "keyv";
import { afterEach, describe, expect, test, vi } from "vitest";

afterEach(() => vi.useRealTimers());

/** `next()` counts how often a body has run. */
function setUp(store?, options = {}) {
  const env = new Environment({ extensions: ["cache"], ...options });
  env.fragmentCache = store;
  let count = 0;
  env.addGlobal("next", () => ++count);
  env.addGlobal("slow", () => sleep(5, ++count));
  return env;
}

describe.each([
  ["memory", () => undefined],
  ["a Map", () => new Map()],
  ["Keyv", () => new Keyv()],
])("in %s", (_, makeStore) => {
  test.each(["render", "renderAsync"])("%s keeps each key for its time", async (mode) => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const page = setUp(makeStore()).fromString("{% cache key, 1.5 %}{{ next() }}{% endcache %}");
    const show = (key) => page[mode]({ key });
    expect([await show("a"), await show("b"), await show(["a", 1]), await show("a")]).toEqual(["1", "2", "3", "1"]);
    vi.advanceTimersByTime(1499);
    expect(await show("a")).toBe("1");
    vi.advanceTimersByTime(1);
    expect(await show("a")).toBe("4");
  });

  test("escaping survives, and unescaped text never reaches an escaped page", async () => {
    const page = setUp(makeStore()).fromString(
      "{% autoescape on %}{% set s %}{% cache 'k' %}<b>{{ x }}{{ next() }}</b>{% endcache %}{% endset %}{{ s }}{% endautoescape %}",
    );
    for (let round = 0; round < 2; round++) {
      expect(await page.renderAsync({ on: false, x: "<" })).toBe("<b><1</b>");
      expect(await page.renderAsync({ on: true, x: "<" })).toBe("<b>&lt;2</b>");
    }
  });

  test("concurrent misses render once", async () => {
    const page = setUp(makeStore()).fromString("{% cache 'k' %}{{ slow() }}{% endcache %}");
    expect(await Promise.all(Array.from({ length: 20 }, () => page.renderAsync()))).toEqual(Array(20).fill("1"));
  });

  test.each(["60, id", "60 * 5, id", "none, id", "60, 'user' ~ id", "60, 'user', id"])(
    "Flask-Caching's order, %s, keeps users and tags apart",
    async (args) => {
      const env = setUp(makeStore());
      const tag = `{% cache ${args} %}{{ next() }}{% endcache %}`;
      const show = (id, tail = "") => env.fromString(tag + tag + tail).renderAsync({ id });
      expect([await show(70), await show(80), await show(70), await show(70, ".")]).toEqual(["12", "34", "12", "56."]);
    },
  );

  test.each([60, "60", 60n, float(60), timedelta({ seconds: 60 }), null])(
    "so does a time of %s in a variable",
    async (ttl) => {
      for (const args of ["ttl, id", "config.ttl, 'user', id", "ttl, 'user' ~ id"]) {
        const tag = `{% cache ${args} %}{{ next() }}{% endcache %}`;
        const page = setUp(makeStore()).fromString(tag + tag);
        const show = (id) => page.renderAsync({ ttl, config: { ttl }, id });
        expect([await show(70), await show(80), await show(70)]).toEqual(["12", "34", "12"]);
      }
    },
  );

  test.each(["60", "ttl", "ttl, id", "id, ttl", "'k', ttl"])(
    "the arguments %s end a fragment after a minute",
    async (args) => {
      vi.useFakeTimers({ toFake: ["Date"] });
      const page = setUp(makeStore()).fromString(`{% cache ${args} %}{{ next() }}{% endcache %}`);
      const showAfter = (ms) => vi.advanceTimersByTime(ms) && page.renderAsync({ ttl: 60, id: 9000 });
      expect([await showAfter(0), await showAfter(59_999), await showAfter(1)]).toEqual(["1", "1", "2"]);
    },
  );

  test("an id from a URL deletes the fragment of that number", async () => {
    const env = setUp(makeStore());
    const page = env.fromString("{% cache ('user', 7) %}{{ next() }}{% endcache %}");
    await page.renderAsync();
    await env.deleteFragment(["user", "7"]);
    expect(await page.renderAsync()).toBe("2");
  });

  test("deleteFragment drops one key, in every locale", async () => {
    const store = makeStore();
    const env = setUp(store);
    const page = env.fromString("{% cache ('user', id) %}{{ next() }}{% endcache %}");
    async function showAll() {
      let text = "";
      for (const locale of [undefined, "de", "fr"]) text += await page.renderAsync({ id: 1 }, { locale });
      return text + (await page.renderAsync({ id: 2 }, { locale: "de" }));
    }
    expect([await showAll(), await showAll()]).toEqual(["1234", "1234"]);
    await (store ? setUp(store) : env).deleteFragment(["user", 1]);
    expect([await showAll(), await showAll()]).toEqual(["5674", "5674"]);
  });

  test("a fragment that is deleted while it is made is not stored", async () => {
    const env = setUp(makeStore());
    const page = env.fromString("{% cache 'k' %}{{ slow() }}{% endcache %}");
    const [first] = await Promise.all([page.renderAsync(), env.deleteFragment("k")]);
    expect([first, await page.renderAsync()]).toEqual(["1", "2"]);
  });

  test("an edit to the template shows, and other templates share the key", async () => {
    const tag = (text) => `{% cache 'k' %}${text}{% endcache %}`;
    const env = setUp(makeStore(), { loader: new DictLoader({ a: tag("old"), b: tag("b") }) });
    const show = (name) => env.getTemplate(name).renderAsync();
    expect([await show("a"), await show("b")]).toEqual(["old", "old"]);
    env.loader = new DictLoader({ a: tag("new") });
    expect(await show("a")).toBe("new");
  });

  test("an empty text is a hit", async () => {
    const page = setUp(makeStore()).fromString("{% cache 'k' %}{% set n = next() %}{% endcache %}{{ next() }}");
    expect([await page.renderAsync(), await page.renderAsync()]).toEqual(["2", "3"]);
  });

  test("a tag inside another with the same key does not wait for it", async () => {
    const page = setUp(makeStore()).fromString("{% cache 1 %}{{ slow() }}{% cache 1 %}x{% endcache %}{% endcache %}");
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    expect(await page.renderAsync()).toBe("1x");
  });
});

test("the streaming modes share the fragments", async () => {
  const page = setUp().fromString("a{% cache 'k' %}{{ next() }}{% endcache %}b");
  let text = [...page.generate()].join("");
  for await (const chunk of page.generateAsync()) text += chunk;
  expect(text).toBe("a1ba1b");
});

test("one render's failure is not the failure of those that wait for it", async () => {
  const page = setUp().fromString("{% cache 'k' %}{{ slow() }}{{ 1 // d }}{% endcache %}");
  const results = await Promise.allSettled([0, 1, 1].map((d) => page.renderAsync({ d })));
  expect(results).toMatchObject([{ status: "rejected" }, { value: "21" }, { value: "21" }]);
});

test("a render stops waiting for one that hangs", async () => {
  vi.useFakeTimers();
  const page = setUp().fromString("{% cache 'k' %}{{ x }}{% endcache %}");
  page.renderAsync({ x: new Promise(() => {}) });
  const second = page.renderAsync({ x: "mine" });
  await vi.runAllTimersAsync();
  expect(await second).toBe("mine");
});

test("the memory drops what was used longest ago", () => {
  const env = setUp();
  env.fragmentCacheSize = 2;
  const page = env.fromString("{% for key in keys %}{% cache key %}{{ next() }}{% endcache %}{% endfor %}");
  expect(page.render({ keys: "abacab" })).toBe("121314");
  env.clearFragments();
  expect(page.render({ keys: "b" })).toBe("5");
});

test("the memory is bounded in characters too", () => {
  const page = setUp().fromString("{% cache key %}{{ next() }}{{ text }}{% endcache %}");
  const text = "x".repeat(12_000_000);
  expect([..."abacab"].map((key) => page.render({ key, text })[0]).join("")).toBe("121314");
});

test("no time is for ever, and 0 is not at all", () => {
  const page = setUp().fromString(
    "{% cache 1, none %}{{ next() }}{% endcache %}{% cache 2, 0 %}{{ next() }}{% endcache %}",
  );
  expect([page.render(), page.render()]).toEqual(["12", "13"]);
});

test("each locale has its own fragment", () => {
  const page = setUp().fromString("{% cache 'k' %}{{ next() }}{% endcache %}");
  expect(["de", "fr", "de"].map((locale) => page.render({}, { locale }))).toEqual(["1", "2", "1"]);
});

test("an overlay keeps the store and the prefix", () => {
  const store = new Map();
  const env = setUp(store);
  env.fragmentCachePrefix = "shop:";
  env.overlay({ trimBlocks: true }).fromString("{% cache 'a b\n' %}x{% endcache %}").render();
  expect([...store.keys()]).toEqual([expect.stringMatching(/^shop:\w+$/)]);
});

test("a store that hangs is waited for once, and tried again later", async () => {
  vi.useFakeTimers();
  const store = { get: vi.fn(() => new Promise(() => {})), set: vi.fn() };
  const page = setUp(store).fromString("{% for key in '012' %}{% cache key %}{{ key }}{% endcache %}{% endfor %}");
  for (const calls of [1, 2]) {
    const text = page.renderAsync();
    await vi.advanceTimersByTimeAsync(250);
    expect(await text).toBe("012");
    expect(store.get).toHaveBeenCalledTimes(calls);
    await vi.advanceTimersByTimeAsync(1000);
  }
});

test.each([() => JSON.parse(""), () => Promise.reject(new Error("down"))])(
  "a store that fails costs no page",
  async (fault) => {
    const page = setUp({ get: fault, set: fault }).fromString("{% cache 'k' %}x{% endcache %}");
    expect([page.render(), await page.renderAsync()]).toEqual(["x", "x"]);
  },
);

test.each([
  ["absent", "the key of 'cache'"],
  ["('user', absent)", "the key of 'cache'"],
  ["60, absent", "the key of 'cache'"],
  ["range", "the key of 'cache'"],
  ["'k', 'a', 60", "parentheses"],
  ["'del', 'k'", "deleteFragment"],
  ["'k', '60'", "the time of 'cache'"],
  ["'k', absent", "the time of 'cache'"],
])("refuses the arguments %s", (args, reason) => {
  const page = setUp().fromString(`\n{% cache ${args} %}x{% endcache %}`);
  expect(() => page.render()).toThrow(expect.objectContaining({ lineno: 2, message: expect.stringContaining(reason) }));
});

test("deleteFragment needs no `delete` of a store, and reports its failure", async () => {
  const map = new Map();
  const env = setUp({ get: (key) => map.get(key), set: (key, text) => map.set(key, text) });
  const page = env.fromString("{% cache 'k' %}{{ next() }}{% endcache %}");
  page.render();
  await env.deleteFragment("k");
  expect(page.render()).toBe("2");
  env.fragmentCache.delete = () => Promise.reject(new Error("down"));
  await expect(env.deleteFragment("k")).rejects.toThrow("down");
});
