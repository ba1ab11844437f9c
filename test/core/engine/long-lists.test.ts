import { Environment } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { expect, test } from "vitest";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";

// JavaScript engines end the process where an array grows too long, so there would be no error to catch.
test.each([
  ["{% for c in text %}{% endfor %}", Environment],
  ["{{ text|list }}", Environment],
  ["{{ range(10**9)|list }}", Environment],
  ["{% for c in text %}{% endfor %}", DjangoEnvironment],
  ["{{ text|make_list }}", DjangoEnvironment],
  ["{% for c in text %}{% endfor %}", NunjucksEnvironment],
  ["{% for c in { length: 1000000000 } %}{% endfor %}", NunjucksEnvironment],
  ["{{ text|list }}", NunjucksEnvironment],
  ["{{ text|reverse }}", NunjucksEnvironment],
  ["{{ range(1000000000) }}", NunjucksEnvironment],
  ["{{ [1]|batch(1000000000, 'x') }}", NunjucksEnvironment],
  ["{{ [1]|slice(1000000000) }}", NunjucksEnvironment],
])("a list that no engine could hold is refused: %s (%#)", (source, Language) => {
  const template = new Language().fromString(source);
  expect(() => template.render({ text: "x".repeat(200_000_000) })).toThrow("a list cannot have more than");
});
