import {
  DictLoader,
  Environment,
  float,
  parseJson,
  renderString,
  StrictUndefined,
  Template,
  timedelta,
  timezone,
} from "jingu";
import { Views } from "jingu/web";
import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

const large = () => Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`k${index}`, index]));
const KINDS = { object: (data) => data, Map: (data) => new Map(Object.entries(data)) };

describe.each(ALL_WAYS)("$title", ({ render, failure }) => {
  describe.each(Object.entries(KINDS))("in a %s", (_name, make) => {
    // The texts are Python's for {"b": 1, "c": None} and {}.
    test.each([
      ["{{ 'a' in d }} {{ 'c' in d }} {{ 'a' in d.keys() }} {{ d|length }} {{ not e }}", "False True False 2 True"],
      ["{{ d }} {{ d|tojson }} {{ d|pprint }}", `{'b': 1, 'c': None} {"b": 1, "c": null} {'b': 1, 'c': None}`],
      ["{% for k in d %}{{ k }}{{ loop.length }}{% endfor %}{% for k in e %}{% else %}!{% endfor %}", "b2c2!"],
      ["{% for k, v in d.items() %}{{ k }}{{ v }}{% endfor %} {{ d.values()|list }}", "b1cNone [1, None]"],
      ["{{ d == {'b': 1, 'c': none} }} {{ {} == e }} {{ e or 0 }} {{ dict(**e) }}", "True True 0 {}"],
      [
        "{{ d|dictsort }} {{ d|sort }} {{ d|first }} {{ d|urlencode }}",
        "[('b', 1), ('c', None)] ['b', 'c'] b b=1&c=None",
      ],
      ["{{ d.pop('a', 5) }} {{ d.setdefault('a', 2) }} {{ d }}", "5 2 {'b': 1, 'c': None, 'a': 2}"],
      ["{{ d.update(a=missing) }} {{ 'a' in d }} {{ e.copy() }}", "None True {}"],
    ])("a key that holds undefined is absent: %s", async (source, expected) => {
      const data = { d: make({ a: undefined, b: 1, c: null }), e: make({ a: undefined }) };
      expect(await render(source, data)).toBe(expected);
    });

    test("the size and truth of a large dict follow the template's changes", async () => {
      const show = "{{ d|length }}{{ not d }} ";
      const changes = ["d.update(x=1, k0=2)", "d.pop('k20')", "d.clear()", "d.setdefault('y')"];
      const source = show + changes.map((change) => `{% set _ = ${change} %}${show}`).join("");
      expect(await render(source, { d: make(large()) })).toBe("40False 41False 40False 0True 1False ");
    });
  });

  test("the size of a large dict follows the application's changes", async () => {
    const d = large();
    const drop = (key) => void delete d[key];
    function* dropping() {
      yield drop("k2");
      yield drop("k3");
    }
    const source = `{{ d|length }} {% set _ = drop("k1") %}{{ d|length }} {% for _ in rows %}{{ d|length }} {% endfor %}`;
    expect(await render(source, { d, drop, rows: dropping() })).toBe("40 39 38 37 ");
  });

  test("a variable that is always assigned before it is read is never looked up", async () => {
    const data = {
      get line() {
        throw new Error("read");
      },
    };
    const source = "{% if 1 %}{% set line = 'a' %}{% for n in [1, 2] %}{{ line }}{{ n }}{% endfor %}{% endif %}";
    expect(await render(source, data)).toBe("a1a2");
    await expect(async () => render(`${source}{{ line }}`, data)).rejects.toThrow("read");
  });

  test("asking for keys runs no getter", async () => {
    const d = {
      get a() {
        throw new Error("read");
      },
    };
    expect(await render("{{ 'a' in d }} {{ d|length }} {{ not d }} {{ d|list }}", { d })).toBe("True 1 False ['a']");
  });

  test.each([
    ["{{ x.toFixed(2) }}", 1.5, "'%.2f'|format(x)"],
    ["{{ x.toISOString() }}", new Date(0), "x.isoformat()"],
    ["{{ x.length > 0 }}", [1], "x|length"],
    ["{{ x.push(1) }}", [1], "x.append(item)"],
    ["{{ x.includes('a') }}", "a", "item in x"],
    ["{{ x.toUpperCase() }}", "a", "x|upper"],
  ])("%s fails with a hint", async (source, x, hint) => {
    expect((await failure(source, { x })).message).toContain(`is JavaScript; in Jinja, write ${hint}`);
  });

  test("a dict that lacks a key gets no hint", async () => {
    const error = await failure("{{ x.length }}", { x: {} }, { undefined: StrictUndefined });
    expect(error.message).not.toContain("JavaScript");
  });
});

test("the size of a large dict follows what an awaited function and a callback's caller change", async () => {
  const d = large();
  const later = () => new Promise((resolve) => setTimeout(resolve)).then(() => delete d.k0);
  const around = (size) => [size(), delete d.k1, size()].join();
  const source = "{% macro size() %}{{ d|length }}{% endmacro %}{{ size() }} {{ later() }} {{ around(size) }}";
  expect(await new Template(source).renderAsync({ d, later, around })).toBe("40 True 39,true,38");
});

test("a variable or global that holds undefined hides none below it", async () => {
  const env = new Environment({ globals: { a: 1, b: 2 } });
  expect(env.fromString("{{ a }}{{ b }}", { globals: { a: undefined } }).render({ b: undefined })).toBe("12");
  const views = new Views({ loader: new DictLoader({}), contextProcessors: [() => ({ a: 1, b: 2 })] });
  expect(await views.renderString("{{ a }}{{ b }}", { a: undefined, b: null })).toBe("1None");
});

test("parseJson keeps what JSON.parse loses", () => {
  const data = parseJson('\ufeff{"b": 1.0, "2": 12345678901234567890123, "e": 1e3}');
  expect(renderString("{{ data }}", { data })).toBe("{'b': 1.0, '2': 12345678901234567890123, 'e': 1000.0}");
  expect(["1.0", "2"].map(parseJson)).toEqual([float(1), 2]);
  expect(() => parseJson('{"a": 1,\n}')).toThrow("line 2");
});

test("timedelta and timezone make data, and are no globals until added", () => {
  const data = { sent: new Date(0), wait: timedelta({ hours: 2 }), zone: timezone("Asia/Tokyo") };
  const source =
    "{{ (sent + wait).astimezone(zone) }} {{ sent.astimezone('Asia/Tokyo').hour }} {{ timedelta is defined }}";
  expect(renderString(source, data)).toBe("1970-01-01 11:00:00+09:00 9 False");
  expect(+data.wait).toBe(7_200_000);
  expect(() => timezone("Mars/Olympus")).toThrow("unknown time zone");
});
