import { runInNewContext } from "node:vm";
import { DebugUndefined, float, Markup, StrictUndefined, UndefinedError } from "jingu";
import { describe, expect, test, vi } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

class Account {
  #cents = 250;
  owner = "ann";

  get balance() {
    return this.#cents / 100;
  }

  plus(cents) {
    return this.#cents + cents;
  }
}

class Savings extends Account {}

const moment = new Date("2024-02-29T23:05:09.250Z");

describe.each(ALL_WAYS)("$title", ({ render, failure, environment, run }) => {
  test.each([
    ["{{ v }}|{{ v is defined }}|{{ v|default(1) }}", undefined, "|False|1"],
    ["{{ v.a is defined }} {{ v.a|default(1) }} {{ v.get('a', 2) }}", { a: undefined }, "False 1 2"],
    ["{{ v }} {{ v|map('default', 0)|list }}", [null, true, undefined], "[None, True, Undefined] [None, True, 0]"],
    ["{{ v }} {{ v is integer }} {{ v / 1 }} {{ v * 1.5 }}", 2, "2 True 2.0 3.0"],
    ["{{ v }} {{ v is float }} {{ v + 1 }} {{ v == 2 }}", float(2), "2.0 True 3.0 True"],
    ["{{ v }}", [0.1, 1e-7, Number.NaN, -Infinity, -0, 1e21], "[0.1, 1e-07, nan, -inf, 0, 1e+21]"],
    ["{{ v + 2 }} {{ v * v }}", 2 ** 53 - 1, "9007199254740993 81129638414606663681390495662081"],
    [
      "{{ v + 1 }} {{ v == 3 }} {{ 'abcd'[v] }} {{ {3: 'x'}[v] }} {{ v / 2 }} {{ [v]|tojson }}",
      3n,
      "4 True d x 1.5 [3]",
    ],
    ["{{ v|length }} {{ v[1] }} {{ v|reverse }} {{ v.length }}", "a😀b", "3 😀 b😀a "],
    ["{{ v }} {{ v|length }} {{ 2 in v }} {{ v|join }} {{ v is sequence }}", new Set([1, 2]), "{1, 2} 2 True 12 False"],
    ["{{ v.union([3]) }} {{ v.issubset([1, 2]) }} {{ v.size }}", new Set([1]), "{1, 3} True "],
    [
      "{% if v %}{% for x in v %}{{ x }}{{ loop.length }}{% endfor %}{% endif %}",
      { [Symbol.iterator]: () => ["a", "b"].values() },
      "a2b2",
    ],
    ["{{ v|length }} {{ v[-1] }} {{ v|sum }}", new Uint8Array([1, 2]), "2 2 3"],
    [
      "{{ v }} {{ v.a }} {{ v[2] }} {{ v['2'] }}|{{ v.size }}",
      new Map([
        [2, "b"],
        ["a", 1],
      ]),
      "{2: 'b', 'a': 1} 1 b |",
    ],
    [
      "{{ v is mapping }} {{ v.items()|list }} {{ v == {'a': 1} }} {{ v|tojson }}",
      new Map([["a", 1]]),
      `True [('a', 1)] True {"a": 1}`,
    ],
    ["{{ v is mapping }} {{ v }}", Object.assign(Object.create(null), { a: 1 }), "True {'a': 1}"],
    ["{{ v is mapping }} {{ v }} {{ v.a.index(1) }}", runInNewContext("({ a: [1] })"), "True {'a': [1]} 0"],
    [
      "{{ v|select|list }}",
      [[], {}, new Map(), new Set(), new Uint8Array(), new URLSearchParams(), new Markup(""), float(0), 0n, Number.NaN],
      "[nan]",
    ],
    [
      "{{ v.owner }} {{ v.balance }} {{ v['balance'] }} {{ v.plus(1) }} {{ v.other }}",
      new Savings(),
      "ann 2.5 2.5 251 ",
    ],
    [
      "{% set plus = v.plus %}{{ plus(1) }} {{ [v]|sum('balance') }} {{ v|attr('owner') }}",
      new Account(),
      "251 2.5 ann",
    ],
    ["{{ v }} {{ v is mapping }} {{ 'yes' if v }}", new Account(), "<Account object> False yes"],
    ["{{ v().owner }}", Account, "ann"],
    [
      "{{ v.twice() }}",
      {
        n: 2,
        twice() {
          return this.n * 2;
        },
      },
      "4",
    ],
    [
      "{{ v }} {{ v.hostname }} {{ v.searchParams.get('q') }}",
      new URL("https://example.com/?q=1"),
      "https://example.com/?q=1 example.com 1",
    ],
    ["{{ v }} {{ v.name }}", new TypeError("bad"), "bad TypeError"],
    ["{{ v }} {{ v.isoformat() }}", moment, "2024-02-29 23:05:09.250000+00:00 2024-02-29T23:05:09.250000+00:00"],
    [
      "{{ [v.year, v.month, v.day, v.hour, v.minute, v.second, v.microsecond, v.weekday()] }}",
      moment,
      "[2024, 2, 29, 23, 5, 9, 250000, 3]",
    ],
    [
      "{{ v.strftime('%a %-d %b %Y, %I:%M %p') }} {{ '{:%j}'.format(v) }} {{ v.date() }}",
      moment,
      "Thu 29 Feb 2024, 11:05 PM 060 2024-02-29",
    ],
    [
      "{{ v[0] == v[1] }} {{ v[2] < v[0] }} {{ (v|min).year }} {{ v[0].getTime }}",
      [moment, new Date(moment), new Date(0)],
      "True True 1970 ",
    ],
  ])("%s", async (source, v, expected) => {
    expect(await render(source, { v })).toBe(expected);
  });

  test("a Date is seen in the time zone of the environment", async () => {
    const text = await render("{{ v.day }} {{ v.strftime('%H:%M %z') }}", { v: moment }, { timeZone: "Asia/Kolkata" });
    expect(text).toBe("1 04:35 +0530");
  });

  test("data is used where it lies", async () => {
    const reads = [];
    const watched = new Proxy({ used: 1, unused: 2 }, { get: (target, key) => reads.push(key) && target[key] });
    const context = { watched, list: [], dict: {}, map: new Map() };
    await render(
      "{{ watched.used }}{{ list.append(1) }}{{ dict.update(a=1) }}{{ map.update({1: 2}) }}{% set b = 1 %}",
      context,
    );
    expect(reads).not.toContain("unused");
    expect([context.list, context.dict, context.map]).toEqual([[1], { a: 1 }, new Map([[1, 2]])]);
    expect(context).not.toHaveProperty("b");
  });

  test("frozen data can be sorted but not changed", async () => {
    const context = Object.freeze({ list: Object.freeze([2, 1]), dict: Object.freeze({}) });
    expect(await render("{{ list|sort }} {{ list|reverse|list }}", context)).toBe("[1, 2] [1, 2]");
    expect((await failure("{{ list.sort() }}", context)).reason).toBe("the list is frozen");
    expect((await failure("{{ dict.update(a=1) }}", context)).reason).toBe("the dict is frozen");
  });

  test("an iterable is read no further than needed, and then closed", async () => {
    const log = [];
    function* count() {
      try {
        for (let n = 1; ; n++) yield log.push(n);
      } finally {
        log.push("closed");
      }
    }
    const source = "{% for n in numbers %}{{ n }}{% if loop.nextitem == 3 %}{% break %}{% endif %}{% endfor %}";
    expect(await render(source, { numbers: count() }, { extensions: ["loopcontrols"] })).toBe("12");
    expect(log).toEqual([1, 2, 3, "closed"]);
  });

  async function received(args, context, options) {
    const take = vi.fn(() => "");
    await render(`{{ take(${args}) }}`, { ...context, take }, options);
    return take.mock.calls[0];
  }

  test.each([
    ["4 / 2, 2 ** 64, 2 ** 64 // 2 ** 63, none, missing", [2, 2n ** 64n, 2, null, undefined]],
    ["(1, 2.0), range(2), [1]|map('string'), {'a': 1}.items()", [[1, 2], [0, 1], ["1"], [["a", 1]]]],
    ["{'a': [{'b': 1.0}]}, {1: 'a'}, namespace(a=1)", [{ a: [{ b: 1 }] }, new Map([[1, "a"]]), { a: 1 }]],
    ["1, b=2.0, c={'d': 3}", [1, { b: 2, c: { d: 3 } }]],
  ])("an application function gets %s as plain values", async (args, expected) => {
    expect(await received(args)).toStrictEqual(expected);
  });

  test("an application function gets the application's own data itself, and safe text as Markup", async () => {
    const context = { list: [{}], map: new Map(), account: new Account() };
    const values = await received("list, map, account, 'a'|safe", context);
    for (const [index, value] of Object.values(context).entries()) expect(values[index]).toBe(value);
    expect(values[3]).toBeInstanceOf(Markup);
  });

  test("a strict undefined comes as itself, and throws when used", async () => {
    const [value] = await received("missing", {}, { undefined: StrictUndefined });
    expect(() => `${value}`).toThrow(UndefinedError);
  });

  test("a macro comes as a function", async () => {
    const source = "{% macro tag(x) %}<{{ x }}>{% endmacro %}{{ each(tag) }}";
    expect(await render(source, { each: (tag) => [1, 2].map((n) => tag(n)).join("") })).toBe("<1><2>");
  });

  test("params binds keyword arguments by name", async () => {
    const env = environment();
    env.addFilter("money", (n, symbol = "$", digits = 2) => symbol + n.toFixed(digits), {
      params: ["symbol", "digits"],
    });
    const text = (source) => run(env.fromString(source));
    expect(
      await text("{{ 1|money(digits=0) }} {{ 1|money('€', digits=1) }} {{ [1]|map('money', digits=0)|join }}"),
    ).toBe("$1 €1.0 $1");
    await expect(text("{{ 1|money(digit=0) }}")).rejects.toThrow("has no parameter 'digit'. Did you mean 'digits'?");
  });

  test("what finalize leaves alone prints as it would have", async () => {
    const options = { finalize: (value) => (value === null ? "-" : value), undefined: DebugUndefined };
    const source = "{{ none }} {{ 4 / 2 }} {{ (1, 2.0) }} {{ {'b': 1, '1': 2} }} {{ range(2) }} {{ missing }}";
    expect(await render(source, {}, options)).toBe("- 2.0 (1, 2.0) {'b': 1, '1': 2} range(0, 2) {{ missing }}");
  });

  test("only Markup from an application function is safe", async () => {
    const context = { plain: () => "<b>", safe: () => new Markup("<b>") };
    expect(await render("{{ plain() }}{{ safe() }}", context, { autoescape: true })).toBe("&lt;b&gt;<b>");
  });
});
