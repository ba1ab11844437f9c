import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import jingu from "jingu/nunjucks";
import nunjucks from "nunjucks";
import { describe, expect, test } from "vitest";
import { GOVUK, govukFixtures } from "./govuk.mjs";
import { data, generator } from "./random-templates.mjs";
import { BACKENDS, calledBack, environment, withLater } from "./support.ts";

async function outcome(render) {
  try {
    return await render();
  } catch (error) {
    return { failed: error.name };
  }
}

/** With and without a callback. */
async function expectRenders(env, source, context, expected, label = source) {
  expect(await outcome(() => env.renderString(source, context())), label).toEqual(expected);
  expect(await outcome(() => calledBack((done) => env.renderString(source, context(), done))), label).toEqual(expected);
}

test("the fixtures of govuk-frontend render as in Nunjucks", async () => {
  const fromFiles = (library, options) => new library.Environment(new library.FileSystemLoader(GOVUK), options);
  const theirs = fromFiles(nunjucks);
  const ours = BACKENDS.map((backend) => withLater(fromFiles(jingu, { backend })));
  const fixtures = govukFixtures();
  expect(fixtures.length).toBeGreaterThan(700);
  for (const { source, context } of fixtures) {
    const expected = theirs.renderString(source, context);
    for (const env of ours) await expectRenders(env, source, () => context, expected);
  }
}, 180_000);

describe.each(BACKENDS)("the %s", (backend) => {
  test.each([
    ["expression", 150],
    ["page", 20],
  ])("agrees with Nunjucks on each random %s", async (kind, count) => {
    const random = generator(backend);
    for (let round = 0; round < count; round++) {
      const templates = random[kind]();
      const options = { backend, trimBlocks: round % 3 === 0, lstripBlocks: round % 2 === 0 };
      const expected = await outcome(() =>
        environment(nunjucks, templates, options).renderString(templates.main, data()),
      );
      await expectRenders(
        withLater(environment(jingu, templates, options)),
        templates.main,
        data,
        expected,
        JSON.stringify(templates),
      );
    }
  });

  test.each([
    '{{ 0|replace("a", "b")|dump }} {{ [1, 2]|urlencode }}',
    "{% for x in [1] %}{% for y in [1] %}{% set x = 2 %}{% endfor %}{{ x }}{% endfor %}",
    '{% set x = 1 %}{% include "sets" %}{{ x }}',
    '{% for x in [1, 2] %}{% for y in [] %}{% else %}{{ loop.index }}{% endfor %}{{ loop|dump }}{% include "loop" %}{% endfor %}',
    "{% for x in [1] %}{% for y in [3] %}{% set loop = 5 %}{% endfor %}{{ loop.index }}{% endfor %}",
    "{% asyncAll k, v in {a: 1, b: 2} %}{{ k }}{{ v }}{{ loop.last }}{% endall %}",
    "{% macro each(xs) %}{% for x in xs %}{{ caller() }}{% endfor %}{% endmacro %}{% call each([5, 6]) %}{{ x }}{{ loop.index }}{% endcall %}",
    "{% macro m(a) %}{% for b in [1] %}{% set a = 2 %}{% endfor %}{% include 'a' %}{{ a }}{% endmacro %}{{ m() }}",
    JSON.stringify(String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index))).replace(
      /.+/,
      "{{ $& }}",
    ),
    "{% asyncEach x in [] %}{% else %}none{% endeach %}",
    "{% raw %}{{ 1 }}{% raw %}{{ 2 }}{% endraw %}{{ 3 }}{%- raw %}{{ 4 }}",
    "{% verbatim %}{% verbatim %}{% raw %}{{ 1 }}{% endraw %}{% verbatim %}{{ 2 }}",
    "{{ range.call(null, 2) }} {{ range.apply(null, [1, 3]) }} {{ range.bind(null, 3)() }}",
    "{% macro m(a=1, b) %}{{ a }}{{ b }}{% endmacro %}{{ m(2) }}{{ m(2, 3) }}{{ m(b=4) }}",
    `${Array.from({ length: 40 }, (_, index) => `{% set x${index} = ${index} %}`).join("")}{% macro m() %}{{ x1 }}{{ x39 }}{% endmacro %}{{ m() }}`,
    '{{ {"constructor": 1}.constructor }} {{ {a: 1}.hasOwnProperty("a") }} {{ "a-b".split(r/-/)|last }}',
  ])("%s", async (source) => {
    const templates = {
      sets: "{% for i in [1] %}{% set x = 5 %}{% endfor %}",
      loop: "{{ loop.revindex }}",
      a: "[{{ a }}]",
    };
    const expected = environment(nunjucks, templates).renderString(source);
    await expectRenders(withLater(environment(jingu, templates, { backend })), source, () => ({}), expected);
  });

  test.each([
    "range.constructor",
    'range["constr" + "uctor"]',
    'range[["constructor"]]',
    'range["constructor"|safe]',
    '"".constructor',
    "[].__proto__",
    "{}.__lookupGetter__",
    "made.prototype",
    "constructor",
    "__proto__",
    '[range]|join("", "constructor")',
    '[range]|selectattr("constructor")|first',
    '([made]|groupby("prototype.constructor")|list|first).key|replace("undefined", "")',
  ])("%s gives nothing", (expression) => {
    expect(environment(jingu, {}, { backend }).renderString(`{{ ${expression} }}`, { made: Date })).toBe("");
  });

  test("no template calls Function, or sets a prototype", () => {
    const env = environment(jingu, {}, { backend });
    expect(() => env.renderString('{{ range.constructor("return 1")() }}')).toThrow("Unable to call");
    expect(env.renderString("{{ {__proto__: {a: 1} }.a }}")).toBe("");
  });

  const shared = join(import.meta.dirname, "../../../../shared/conformance/nunjucks/cases");
  test.runIf(process.env.NUNJUCKS_CASES)("passes the conformance cases", async () => {
    function revive(_, value) {
      if (value?.$markup !== undefined) return new jingu.runtime.SafeString(value.$markup);
      if (value?.$map) return new Map(value.$map);
      if (value?.$datetime) return new Date(value.$datetime);
      return value?.$call === undefined ? value : () => value.$call;
    }
    for (const file of readdirSync(shared)) {
      for (const line of readFileSync(join(shared, file), "utf8").trimEnd().split("\n")) {
        const { id, template, templates, options, output, error } = JSON.parse(line);
        const env = withLater(environment(jingu, templates, { ...options, backend }));
        const expected = error ? { failed: "Template render error" } : output;
        await expectRenders(env, template, () => JSON.parse(line, revive).context, expected, id);
      }
    }
  });
});
