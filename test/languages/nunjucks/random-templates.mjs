import { Random } from "../../../scripts/differential/random.mjs";

/** Seeded random templates, with their data, for comparing with Nunjucks. */

const NAMES = ["a", "b", "c"];
const ATOMS =
  `0 1 2 3.5 "" "x" "2" "<b>" true false null [] [1,2] {k:1} list dict text people missing (text|safe)`.split(" ");
const OPERATORS = "+ - * / // % ** ~ == != === < >= and or".split(" ");
const TESTS = "defined string number odd mapping escaped null truthy eq(1) divisibleby(2)".split(" ");
const FILTERS =
  `abs batch(2) batch(2,"x") capitalize center(9) default(1) d(1,true) dictsort dump e first float forceescape
  groupby("age") indent indent(2,true) int int(7) join join("-") join(",","name") last length list lower nl2br reject select("odd")
  selectattr("age") rejectattr("age") replace("o","0") replace("","-") replace(1,2,1) reverse round round(1,"floor") safe slice(2)
  slice(3,"x") sort sort(true) sort(attribute="name") string striptags striptags(true) sum sum("age") title trim truncate(6)
  truncate(6,true) upper urlencode urlize urlize(5,true) wordcount`.split(/\s+/);

export const data = () => ({
  b: "B",
  list: [3, 1, 2],
  dict: { z: 1, A: "<" },
  text: " hello <i>World</i>\n\n\n  (www.example.com), a@b.org ",
  people: [{ name: "b", age: 2 }, { name: "A", age: 0 }, { name: "c" }],
});

export function generator(seed) {
  const random = new Random(seed);
  const below = (count) => random.below(count);
  const pick = (items) => random.pick(items);
  const name = () => pick(NAMES);

  function expression(depth) {
    if (depth === 0) return pick(ATOMS);
    const inner = () => expression(below(depth));
    return pick([
      () => `${inner()} ${pick(OPERATORS)} (${inner()}) ${pick(OPERATORS)} ${pick(ATOMS)}`,
      () => `(${pick(["not ", "-", "+"])}${pick(ATOMS)} ${pick(OPERATORS)} (${inner()}))`,
      () => `(${inner()})|${pick(FILTERS)}`,
      () => `(${inner()})|${pick(FILTERS)}|dump`,
      () => `(${inner()} is ${pick(["", "not "])}${pick(TESTS)})`,
      () => `(${inner()} ${pick(["in", "not in"])} ${inner()})`,
      () => `(${inner()} if ${inner()} else ${inner()})`,
      () => `(${inner()})${pick([".length", "[0]", ".k"])}`,
    ])();
  }

  const value = () => pick([name(), name(), `${below(9)}`, `${name()} ~ ${below(9)}`, "missing", "loop.index"]);
  const open = () => pick(["{%", "{%", "{%-"]);

  /** `may` lists the tags that can stand here, besides the plain ones. */
  function body(depth, may) {
    const inner = (rest = may) => body(depth - 1, rest);
    const without = (...tags) => may.filter((tag) => !tags.includes(tag));
    const leaves = [
      () => `[{{ ${name()} }}]`,
      () => `[{{ ${value()} }}]`,
      () => pick([" ", "\n  ", ".\n", " {#- c #} "]),
      () => `${open()} set ${name()} = ${value()} %}`,
      () => `{% set ${name()} = ${value()} -%}`,
    ];
    const tags = {
      if: () => `${open()} if ${name()} %}${inner()}{% else %}${inner()}{% endif %}`,
      for: () =>
        `${open()} for ${pick([...NAMES, "i", "i"])} in ${pick(["[1,2]", "[missing,4]"])} %}${inner()}{% endfor %}`,
      capture: () => `{% set ${name()} %}${inner([])}{% endset %}`,
      include: () => '{% include "part" %}',
      macro: () => `{{ m(${pick(["", value(), `${value()}, ${value()}`, `b=${value()}`])}) }}`,
      call: () => `{% call m(${value()}) %}${inner(without("block"))}{% endcall %}`,
      import: () => `{% import "library" as l ${pick(["", "with context"])} %}{{ l.a }}{{ l.m() }}`,
      block: () => `{% block ${pick(["x", "y", "z"])} %}${inner(without("block"))}{% endblock %}`,
    };
    const choices =
      depth > 0 ? [...leaves, ...["if", "for", "for", "capture", ...may].map((tag) => tags[tag])] : leaves;
    return Array.from({ length: 1 + below(4) }, () => pick(choices)()).join("");
  }

  const macro = () =>
    `{% macro m(a, b=5) %}${body(2, ["include"])}{% for c in [8] %}{{ caller() if caller }}{% endfor %}{% endmacro %}`;

  return {
    expression: () => ({ main: `{{ ${expression(2)} }}` }),
    page: () => ({
      main: `${pick(["", "", '{% extends "base" %}'])}${pick(['{% from "library" import m %}', macro()])}${body(3, ["include", "macro", "call", "import", "block"])}{{ a }}{{ b }}{{ c }}`,
      base: `${body(1, ["include"])}{% block x %}${body(1, [])}{% endblock %}{% for a in [7] %}{% block y %}{% endblock %}{% endfor %}{{ c }}`,
      part: body(2, []),
      library: `${body(1, [])}${macro()}`,
    }),
  };
}
