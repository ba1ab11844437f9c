import assert from "node:assert/strict";
import { DictLoader, Environment } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { allCalls } from "./calls.mjs";
import { outputOf } from "./ways.mjs";

/** These write markup of their own, or are told to. */
const MAKES_MARKUP = /^(\|safe|\|urlize|lipsum\(\))$/;
const CALLS = [...allCalls()].filter(([name]) => !MAKES_MARKUP.test(name));
const TEXT_CALLS = CALLS.filter(([name]) => !/^(is |\.is|\.\w*(update|difference))/.test(name));

const PAYLOADS = ["<x>", "' a='<", "a <b> c\n<d>", "%s<", "{}<", "&lt;x&gt;<", "http://ab.com/<x>'", "<", "-<\t>-"];
const DATA = ["text", "text", "other", "list", "object", "record", "pairs"];
const SAFE = ["(text|e)", "('%s'|e)", "('{}'|e)", "('a\\nb c'|e)", "wrap(other)", "captured", "('%(a)s'|e)"];
const CONSTANTS = ["1", "2", "12", "true", "'a'", "' '", "'%s'", "'{}'", "'{!r}'", "'upper'", "'e'"];

function expression(random, depth) {
  if (depth === 0) return random.pick(random.pick([DATA, DATA, SAFE, SAFE, CONSTANTS]));
  const inner = () => expression(random, depth - 1);
  const argument = () => expression(random, random.chance(80) ? 0 : depth - 1);
  if (random.chance(15))
    return random.pick([`[${inner()}, ${argument()}]`, `(${inner()} if true else 1)`, `wrap(${inner()})`]);
  const [, call] = random.pick(random.chance(90) ? TEXT_CALLS : CALLS);
  return `(${call(`(${inner()})`, ...random.several(0, random.below(3), argument))})`;
}

const PLACES = [
  (value) => `{{ ${value} }}`,
  (value) => `{{ ${value} }}`,
  (value) => `{% for each in ${value} %}{{ each }}{{ loop.cycle(each, text) }}{% endfor %}`,
  (value) => `{% for each in [${value}] recursive %}{{ each }}{{ loop([text]) if loop.depth == 1 }}{% endfor %}`,
  (value) => `{% set kept %}{{ ${value} }}{% endset %}{{ kept ~ text }}`,
  (value) => `{% filter upper %}{{ ${value} }}{% endfilter %}`,
  (value) => `{% call(each) around(${value}) %}{{ each }}{% endcall %}`,
  (value) => `{% with given = ${value} %}{% include 'part' %}{% endwith %}`,
  (value) => `{% import 'part' as part %}{{ part.show(${value}) }}`,
  (value) => `{% trans given=${value} %}a {{ given }}{% endtrans %}`,
  (value) => `{% autoescape text != '' %}{{ ${value} ~ text }}{% endautoescape %}`,
  (value) => `{% cache 1 %}{{ ${value} }}{% endcache %}`,
  (value) => `{% block b %}{{ text }}{% endblock %}{{ self.b() ~ ${value} }}`,
  (value) => `{{ (${value})|urlize(target=text, rel=other) }}`,
];

const PRELUDE =
  "{% macro wrap(x) %}{{ x }}{% endmacro %}{% macro around(x) %}{{ caller(x) }}{% endmacro %}" +
  "{% set captured %}{{ other }}{% endset %}";
const loader = new DictLoader({ part: "{% macro show(x) %}{{ x }}{% endmacro %}{{ given }}" });

/** As in Jinja2, safe text takes the margin of `indent` and the table of `translate` as they are. */
const TRUSTS_ARGUMENT = /\|indent\([^)]|\.translate\(/;
const LINK = /<a href="[^"<>]*"( (rel|target)="[^"<>]*")*>|<\/a>/g;

/** The template has no `<`, `>` or `'` to write, so any in the output has come from the data. */
export async function escaping(random) {
  const [text, other] = [random.pick(PAYLOADS), random.pick(PAYLOADS)];
  const record = new (class {
    a = text;
    toString = () => other;
  })();
  const data = { text, other, record, list: [text, other], object: { a: text, [other]: 1 }, pairs: [[text, other]] };
  const source = PRELUDE + random.pick(PLACES)(expression(random, 1 + random.below(2)));
  if (TRUSTS_ARGUMENT.test(source)) return "passed over";
  const Kind = random.pick([Environment, SandboxedEnvironment]);
  const make = (backend) => new Kind({ backend, loader, autoescape: true, extensions: ["i18n", "cache"] });
  const output = await outputOf(random, make, source, data);
  if (output === undefined) return "refused";
  const rest = source.includes("urlize") ? output.replace(LINK, "") : output;
  assert.doesNotMatch(
    rest,
    /[<>']/,
    `${source.slice(PRELUDE.length)} with ${JSON.stringify({ text, other })} gave ${output}`,
  );
  return /&(lt|gt|#39);/i.test(output) ? "escaped" : "rendered";
}
