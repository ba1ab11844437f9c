import assert from "node:assert/strict";
import { Environment, TemplateError, TemplateSyntaxError } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { brokenCase, literalCase, whitespaceCase } from "../differential/sources.mjs";

const extensions = ["do", "loopcontrols", "i18n", "cache", "arrows", "comprehensions"];

const WORDS =
  `( ) [ ] { } , : . | = => == * ** - + ~ % ' " \\ 0 1 1.5 1e999 0x a b é 𐐀 $ _ 'x' true none if else for in is not
  and or loop self super caller varargs kwargs __proto__ constructor arguments eval yield await c s o p t0 v0 k0 e upper
  defined with context import as recursive scoped ignore missing trimmed \${ \` */ \u2028 \ud800 \0`.split(/[ \n]+/);
const PAIRED_TAGS = "if for set block macro call filter with autoescape raw trans cache".split(" ");
const LONE_TAGS = "set do print include import from extends else elif break continue pluralize".split(" ");

function soup(random, depth = 3) {
  const words = () => random.several(0, 5, () => random.pick(WORDS)).join(random.pick([" ", " ", ""]));
  const head = () => random.pick([words, words, () => "a", () => "a in b", () => "a(b)", () => "a = b"])();
  const paired = (tag) => `{% ${tag} ${head()} %}${depth > 0 ? soup(random, depth - 1) : ""}{% end${tag} %}`;
  const pieces = [
    words,
    () => `{{ ${head()} }}`,
    () => `{{ a.${random.pick(WORDS)} }}`,
    () => `{% ${random.pick(LONE_TAGS)} ${head()} %}`,
    () => paired(random.pick(PAIRED_TAGS)),
  ];
  return random.several(1, 2, () => random.pick(pieces)()).join("");
}

function noise(random) {
  const unit = () =>
    random.chance(70) ? random.pick("{{%%##}}-+ \n'\"\\a") : String.fromCharCode(random.below(65536));
  return random.several(0, 40, unit).join("");
}

const NESTS = [
  ...[
    "( )",
    "[ ]",
    "{1: }",
    "a( )",
    "a[ ]",
    "- ",
    "not\t ",
    "a=> ",
    "a\tif\ta\telse\t ",
    " .a",
    " |e",
    " +a",
    " ()",
    " ,a",
  ]
    .map((pair) => pair.split(" "))
    .map(
      ([open, close]) =>
        (count) =>
          `{{ ${open.repeat(count)}a${close.repeat(count)} }}`,
    ),
  ...["if a", "for a in b", "macro a()", "call a()", "filter e", "set a", "with", "autoescape a"].map(
    (tag) => (count) => `{% ${tag} %}`.repeat(count) + `{% end${tag.split(" ")[0]} %}`.repeat(count),
  ),
];

const CASES = [
  brokenCase,
  literalCase,
  whitespaceCase,
  (random) => ({ template: soup(random) }),
  (random) => ({ template: soup(random) }),
  (random) => ({ template: noise(random) }),
];

function someCase(random) {
  if (random.chance(97)) return random.pick(CASES)(random);
  return { template: random.pick(NESTS)(random.pick([60, 120, 240, 249, 251, 9000])) };
}

/** Any text is a template, whose generated code is sound, or a syntax error that knows its line. */
export function sources(random) {
  const { template: source, options: given } = someCase(random);
  const options = { ...given, undefined: undefined, extensions, backend: "compiler" };
  const about = (error) => `${JSON.stringify(source.slice(0, 2000))} raised ${error.stack}`;
  try {
    // This generates the code, and runs none of it.
    new Environment(options).fromString(source).generate();
  } catch (error) {
    assert(error instanceof TemplateSyntaxError && error.lineno >= 1, about(error));
    return "refused";
  }
  try {
    new SandboxedEnvironment({ ...options, limits: { steps: 50_000 } }).fromString(source).render({ a: 1, b: [1] });
  } catch (error) {
    assert(error instanceof TemplateError, about(error));
  }
  return "compiled";
}
