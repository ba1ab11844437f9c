import { setImmediate as tick } from "node:timers/promises";
import { StrictUndefined, TemplateLimitError } from "jingu";
import { describe, expect, test } from "vitest";
import { ASYNC_WAYS, SYNC_WAYS } from "../../../support/ways.ts";

const later = (value) => tick(value);

async function* stream(items) {
  for (const item of items) yield await later(item);
}

const templates = {
  base: "<{% block a %}{{ later('base') }}{% endblock %}>",
  part: "{{ later('part') }}",
  lib: "{% set v = later('v') %}{% macro m(x) %}{{ later(x) }}{{ v }}{% endmacro %}",
};

describe.each(ASYNC_WAYS)("$title", ({ environment, run, failure }) => {
  function render(source, context) {
    const env = environment({ templates, globals: { later, stream }, extensions: ["do", "loopcontrols"] });
    env.addFilter("twice", (n) => later(n * 2));
    env.addTest("big", (n) => later(n > 1));
    return run(env.fromString(source), context);
  }

  test.each([
    ["{{ one }} {{ one + 1 }} {{ [one, {'k': one}] }} {{ one ~ one }}", "1 2 [1, {'k': 1}] 11"],
    ["{{ user.name }} {{ user['name'].upper() }} {{ user.tags[0] }} {{ user.tags[one:]|join }}", "ann ANN a b"],
    ["{{ later(later(1)) }} {{ later(*later([2])) }} {{ dict(**later({'a': one})) }}", "1 2 {'a': 1}"],
    ["{{ 1|twice|twice }} {{ 1 is big }} {{ 2 is not big }} {{ 'ab'|center(later(4)) }}", "4 False False  ab "],
    [
      "{{ later(0) or later('b') }} {{ not later(0) }} {{ 0 < one < later(2) }} {{ 'a' if later([]) else one }}",
      "b True True 1",
    ],
    ["{{ nothing is defined }} {{ nothing|default('d') }} {{ user.nothing|default('d') }}", "False d d"],
    ["{% if later(0) %}a{% elif later(1) %}b{% endif %}", "b"],
    ["{% set a, b = later('xy') %}{% with c = later(b) %}{{ a }}{{ c }}{% endwith %}", "xy"],
    ["{% set a | int | twice %}{{ one }}{% endset %}{{ a }} {% filter upper %}{{ later('a') }}{% endfilter %}", "2 A"],
    ["{% for x in later([1, 2]) %}{{ x }}{% endfor %} {% for x in user.tags %}{{ x }}{% endfor %}", "12 ab"],
    [
      "{% for x in stream('abc') %}{{ x }}{{ loop.nextitem }}{{ loop.revindex }}{{ loop.last }} {% endfor %}",
      "ab3False bc2False c1True ",
    ],
    [
      "{% for x in stream('ab') %}{% set outer = loop %}{{ x }}{{ outer.last }}{{ outer.revindex }}{% endfor %}",
      "aFalse2bTrue1",
    ],
    ["{% set a, b = stream('xy') %}{{ b }}{{ a }}", "yx"],
    ["{% for x in stream([1, 2, 3]) if x is big %}{{ x }}/{{ loop.length }} {% endfor %}", "2/2 3/2 "],
    [
      "{% for k, v in stream([]) %}{% else %}none{% endfor %} {% for k, v in stream(['ab']) %}{{ v }}{% endfor %}",
      "none b",
    ],
    ["{% for x in stream([[[]], []]) recursive %}({{ loop(stream(x)) }}){% endfor %}", "(())()"],
    [
      "{{ [1, 2]|map('twice')|list }} {{ [1, 2]|select('big')|list }} {{ stream([1, 2])|reject('big')|map('twice')|sum }}",
      "[2, 4] [2] 2",
    ],
    [
      "{{ stream('ba')|sort }} {{ stream('ab')|join }} {{ stream('ab')|first }} {{ stream('aa')|unique|list }} {{ 'b' in stream('ab') }}",
      "['a', 'b'] ab a ['a'] True",
    ],
    [
      "{{ stream('abc')|batch(2)|list }} {{ stream('abc')|slice(2)|list }} {{ stream([1, 2])|max }}",
      "[['a', 'b'], ['c']] [['a', 'b'], ['c']] 2",
    ],
    [
      "{{ [user]|map(attribute='name')|list }} {{ [user]|selectattr('name', 'eq', 'ann')|join(attribute='name') }} {{ ([user]|groupby('name'))[0][0] }}",
      "['ann'] ann ann",
    ],
    [
      "{% macro m(a=later(1)) %}{{ a }}{{ caller(later(2)) }}{% endmacro %}{% call(b) m() %}{{ later(b) }}{% endcall %}",
      "12",
    ],
    ["{% macro m(n) %}{{ later(n) }}{{ m(n - 1) if n }}{% endmacro %}{{ m(2)|length }}", "3"],
    ["{% extends later('base') %}{% block a %}{{ super()|upper }}{{ one }}{% endblock %}", "<BASE1>"],
    ["{% block a %}{{ one }}{% endblock %}{{ self.a() }}", "11"],
    [
      "{% include later('part') %} {% import 'lib' as lib %}{{ lib.m(1) }} {% from 'lib' import m with context %}{{ m(one) }}",
      "part 1v 1v",
    ],
    ["{% autoescape later(true) %}{{ later('<') }}{{ later('<'|safe) }}{% endautoescape %}", "&lt;<"],
  ])("%s", async (source, expected) => {
    const user = later({ name: later("ann"), tags: [later("a"), later("b")], nothing: later(undefined) });
    expect(await render(source, { one: later(1), nothing: later(undefined), user })).toBe(expected);
  });

  test("calls run one after another, in the order of the text", async () => {
    const log = [];
    const step = async (name) => {
      log.push(`${name} starts`);
      await tick();
      log.push(`${name} ends`);
    };
    await render("{{ [step('a'), step('b')] }}{{ false and step('c') }}", { step });
    expect(log).toEqual(["a starts", "a ends", "b starts", "b ends"]);
  });

  test("a rejection comes out itself, with its place", async () => {
    const thrown = new Error("no connection");
    const error = await failure("{% macro m() %}\n{{ load() }}{% endmacro %}\n{{ m() }}", {
      load: () => Promise.reject(thrown),
    });
    expect(error).toBe(thrown);
    expect(error.templateStack.map(({ lineno }) => lineno)).toEqual([2, 3]);
  });

  test.each(["{% break %}", "{{ 1 // 0 }}"])("an async iterable is closed after %s", async (exit) => {
    let isClosed = false;
    async function* rows() {
      try {
        for (;;) yield 1;
      } finally {
        isClosed = await later(true);
      }
    }
    await Promise.allSettled([render(`{% for row in rows %}${exit}{% endfor %}`, { rows: rows() })]);
    expect(isClosed).toBe(true);
  });

  test("endless recursion that waits at each level ends too", async () => {
    const source = "{% macro m() %}{{ ready }}{{ m() }}{% endmacro %}{{ m() }}";
    expect(await failure(source, { ready: Promise.resolve("") })).toBeInstanceOf(TemplateLimitError);
  });

  test("concurrent renders of one template share no state", async () => {
    const env = environment({
      globals: { later },
      templates: {
        base: "{% block a %}{{ later(id) }}{% endblock %}",
        log: "{% set seen = [] %}{% macro note(x) %}{{ seen.append(later(x)) or seen|sum }}{% endmacro %}",
      },
    });
    const template = env.fromString(
      "{% extends 'base' %}{% from 'log' import note %}{% set mine = later(id) %}{% block a %}" +
        "{% autoescape id is odd %}{% for x in [1, 2] %}{{ note(mine) }}{{ later('<') }}{{ loop.index }},{% endfor %}" +
        "{% endautoescape %}{{ super() }}{% endblock %}",
    );
    const ids = Array.from({ length: 20 }, (_, id) => id);
    const expected = (id, sign = id % 2 ? "&lt;" : "<") => `${id}${sign}1,${2 * id}${sign}2,${id}`;
    expect(await Promise.all(ids.map((id) => run(template, { id })))).toEqual(ids.map((id) => expected(id)));
  });

  test("concurrent renders keep to their own environments", async () => {
    const source = "{{ later(1) }}{{ [later({})]|map(attribute='a')|join }}{{ later(date).hour }}";
    const start = (options) => run(environment(options).fromString(source), { later, date: new Date(0) });
    const outcomes = await Promise.allSettled(
      [{}, { undefined: StrictUndefined }, { timeZone: "Asia/Tokyo" }].map(start),
    );
    expect(outcomes.map(({ value, reason }) => value ?? reason.name)).toEqual(["10", "UndefinedError", "19"]);
  });
});

describe.each(SYNC_WAYS)("$title", ({ failure }) => {
  test.each([
    "{{ promise }}",
    "{% if promise %}{% endif %}",
    "{{ promise.name }}",
    "{{ promise + 1 }}",
    "{{ promise == 1 }}",
    "{{ [promise] }}",
    "{{ promise|length }}",
    "{% for x in promise %}{% endfor %}",
    "{% set a = later(1) %}",
    "{% for x in stream([]) %}{% endfor %}",
  ])("%s names renderAsync", async (source) => {
    const error = await failure(source, { promise: later(1), later, stream });
    expect(error).toMatchObject({
      name: "TemplateRuntimeError",
      lineno: 1,
      reason: expect.stringContaining("renderAsync"),
    });
  });
});
