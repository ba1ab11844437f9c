import { TemplateError, TemplateLimitError, TemplateSyntaxError } from "jingu/django";
import { expect, test } from "vitest";
import { generate } from "../../../scripts/differential/generators.mjs";
import { Random } from "../../../scripts/differential/random.mjs";
import { django, render } from "./support.ts";

test.each([
  ["{{ f(x) }}", "called without parentheses"],
  ['{{ x|default("a") }}', "follows a colon"],
  ["{{ xs[0] }}", "read with a dot"],
  ["{% if a==1 %}{% endif %}", "a space on each side"],
  ["{% set a = 1 %}", "{% with name=value %}"],
  ["{%- if a %}", "no whitespace control"],
  ['{% static "a" %}', "add {% load static %}"],
  ["{{ 1|intcomma }}", "add {% load humanize %}"],
  ["{{ 1|lenght }}", "'length'"],
  ["{% for a in b %}{% if a %}{% endfor %}", "'if' is still open"],
])("%s gets a hint", (source, hint) => {
  expect(() => render(source)).toThrow(hint);
});

test.each([
  "{{ 1|center:n }}",
  "{{ 1|ljust:n }}",
  "{{ 1|floatformat:n }}",
  '{{ 1|stringformat:"999999999d" }}',
  "{% lorem n w %}",
  '{% include "self" %}',
])("%s meets a limit", (source) => {
  expect(() => render(source, { n: 1e9 }, { templates: { self: '{% include "self" %}' } })).toThrow(TemplateLimitError);
});

test.each([
  ["tags", "{% if a %}".repeat(5000)],
  ["filters", `{{ a${"|lower".repeat(5000)} }}`],
  ["dots", `{{ a${".b".repeat(5000)} }}`],
  ["operators", `{% if ${"not ".repeat(5000)}a %}{% endif %}`],
])("deep %s are a syntax error", (_, source) => {
  expect(() => render(source)).toThrow(TemplateSyntaxError);
});

test.each(["compiler", "interpreter"])("what is just within the limits runs in the %s", (backend) => {
  const inner = `{% if ${"b or ".repeat(199)}a %}{{ a${"|lower".repeat(200)} }}{{ a${".0".repeat(200)} }}{% endif %}`;
  const source = "{% for a in a %}".repeat(98) + inner + "{% endfor %}".repeat(98);
  expect(render(source, { a: "A" }, { backend })).toBe("aA");
});

const PIECES = (
  "{{ }} {% %} {# #} {% %} {% %} if for in with as block endif endfor endblock else empty cycle load i18n blocktranslate " +
  "plural count verbatim endverbatim comment partialdef partial include extends filter regroup by url a a.b 1 'x' \" | : = , _( ) not \n"
).split(" ");

test("any source gives a template or a syntax error, and tools get a tree for it", () => {
  const env = django();
  const tally = { templates: 0, errors: 0 };
  for (let seed = 0; seed < 1200; seed++) {
    const random = new Random(seed);
    const soup = () => random.several(0, 5, () => random.pick(PIECES)).join(" ");
    const text =
      seed % 4 === 0
        ? generate("django-broken", seed).template
        : `{% load i18n %}${random.several(1, 3, () => `{% ${soup()} %}${soup()}`).join("")}`;
    const { diagnostics } = env.frontEnd.inspect({ text });
    for (const { code, start, end } of diagnostics) expect(code && start <= end && end <= text.length, text).toBe(true);
    try {
      const template = env.fromString(text);
      tally.templates++;
      expect(
        diagnostics.filter(({ code }) => code !== "unclosed-delimiter"),
        text,
      ).toEqual([]);
      template.render({ a: [1] });
    } catch (error) {
      expect(error, text).toBeInstanceOf(TemplateError);
      if (!(error instanceof TemplateSyntaxError)) continue;
      tally.errors++;
      expect(diagnostics, text).not.toEqual([]);
    }
  }
  expect(Math.min(tally.templates, tally.errors)).toBeGreaterThan(20);
});
