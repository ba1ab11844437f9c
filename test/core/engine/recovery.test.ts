import fc from "fast-check";
import { Environment } from "jingu";
import { expect, test } from "vitest";

const environment = new Environment();
const inspect = (text) => environment.frontEnd.inspect({ text });
const marked = (text) => inspect(text).diagnostics.map(({ code, start, end }) => [code, text.slice(start, end)]);
const namesRead = (text) =>
  inspect(text)
    .symbols.references()
    .map(({ binding }) => binding.name);

test("half-typed text has a tree", () => {
  const [output] = inspect("{{ user.").tree.body;
  expect(output.value).toMatchObject({
    type: "Attribute",
    object: { name: "user" },
    name: "",
    nameSpan: { start: 8, end: 8 },
  });
});

test.each([
  ["{{ user.\n<p>it's {{ next }}</p>", 1, ["user", "next"]],
  ["{% if user. %}{{ a }}{% else %}{{ b }}{% endif %}", 1, ["user", "a", "b"]],
  ["{% for x in xs %}{% if x %}{% endfor %}{{ after }}", 1, ["xs", "x", "after"]],
  ["{% for x in xs %}{{ x|", 2, ["xs", "x"]],
  ["{% for 1 in xs %}{{ a }}{% else %}{% endfor %}{{ b }}", 1, ["a", "b"]],
  ["{{ f(a, }}{{ b }}", 1, ["f", "a", "", "b"]],
  ["{{ a }}{# never closed {{ b }}", 1, ["a"]],
])("the parser goes on after the error in %j", (text, errors, names) => {
  expect(inspect(text).diagnostics).toHaveLength(errors);
  expect(namesRead(text)).toEqual(names);
});

test("each diagnostic has a code and an end", () => {
  expect(marked("{% fro x %}\n{{ a b }}\n{{ a ? b }}\n{% endif %}")).toEqual([
    ["unknown-tag", "fro"],
    ["unexpected-token", "b"],
    ["invalid-token", "?"],
    ["unexpected-tag", "endif"],
  ]);
});

test("the names of macros, blocks and attributes have spans", () => {
  const text = "{% macro field() %}{% endmacro %}{% block side-bar %}{% endblock %}{{ a . title }}";
  const [macro, block, output] = environment.parse(text).body;
  const spans = [macro, block, output.value].map(({ nameSpan }) => text.slice(nameSpan.start, nameSpan.end));
  expect(spans).toEqual(["field", "side-bar", "title"]);
});

test("any text has a tree, and diagnostics exactly if it does not parse", () => {
  const pieces = [
    "{{",
    "}}",
    "{%",
    "%}",
    "{#",
    " if ",
    " endif ",
    " for x in ",
    " endfor ",
    " else ",
    " macro m(",
    " set ",
    " block b ",
    " endblock ",
    " raw ",
    " from 'a' import ",
    " with ",
    " call ",
    ..."a.(),[]{}|'=\n!",
  ];
  const texts = fc.array(fc.constantFrom(...pieces, "{% if a %}", "{% endif %}", "{% for a in b %}"), {
    maxLength: 14,
  });
  const parses = (text) => {
    try {
      return Boolean(environment.parse(text));
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(texts, (parts) => (inspect(parts.join("")).diagnostics.length === 0) === parses(parts.join(""))),
    { seed: 12, numRuns: 5000 },
  );
});
