import assert from "node:assert/strict";
import { Environment, TemplateError, TemplateLimitError } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";

const words = (text) => text.trim().split(/\s+/);

/** What makes a careless scanner look again from each place: openings that never close, and runs that fail at the end. */
const TEXT_UNITS = [
  ...words(
    `a a a A é ß 😀 1 ١ _ - -- . , : ; @ / \\ ( ) < > <!-- --> & &# &lt; &gt; ' " % %( { } {{ {0 [ www. http:// a.com xn--`,
  ),
  ...[" ", " ", "\t", "\n", "\r\n", "\xa0"],
];
const SOURCE_UNITS = [
  ...words(
    `{{ }} {% %} {# #} {%- -%} { } ( ) [ ] ' " \\ # ## - a 1 1_ 1. 0x e raw endraw {%raw%} {%endraw {{a}} {%if\u00a0a%} |`,
  ),
  ...[" ", " ", " ", "\t", "\n", "\r", "\r\n"],
];

/** A text of any length: one run, or two, between a head and a tail. */
function awkward(random, units) {
  const some = (least) => random.several(least, 3, () => random.pick(units)).join("");
  const [head, first, middle, tail] = [some(0), some(1), some(0), some(0)];
  const second = random.chance(50) ? first : some(1);
  const run = (unit, length) => unit.repeat(length / 2 / unit.length);
  const make = (length) => head + run(first, length) + middle + run(second, length) + tail;
  return { make, shape: JSON.stringify([head, first, middle, second, tail]) };
}

/** `part` is a long piece of the text with one character changed, the worst thing to search it for. */
const EXPRESSIONS = [
  ...words(`capitalize center(9) e forceescape float format(1) indent int int(base=16) filesizeformat length list lower pprint
    replace('a','b') replace(part,'') reverse sort striptags title tojson trim trim(part) truncate(99) unique|list upper urlencode
    urlize urlize(9) wordcount wordwrap wordwrap(3) wordwrap(9999) wordwrap(3,false)`).map(
    (filter) => `text|${filter}`,
  ),
  ...words(`casefold() count(part) encode().decode() endswith(part) expandtabs() find(part) format(1) isidentifier() istitle()
    partition(part) rfind(part) rpartition(part) rsplit() rsplit(part) rsplit('a') split() split(part) splitlines()
    strip('a\\u00e9') swapcase() title() translate({})`).map((method) => `text.${method}`),
  ...[
    "part in text",
    "text % ()",
    "[text]|string",
    "(text|safe).unescape()",
    "{text: 1}|xmlattr",
    "date.strftime(text)",
  ],
  ...["'{:{}}'.format(1, text)", "('%d'|safe) % text", "text[::-1]", "text is lower"],
];

function variablesFor(text) {
  const side = text.slice(16, 16 + (text.length >> 4));
  return { text, part: `${side}\0${side}`, date: new Date(0) };
}

function unlessRefused(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof TemplateError) || error instanceof TemplateLimitError) throw error;
  }
}

const STEPS_PER_CHARACTER = 100;
const COUNTED_LENGTH = 20_000;
const counting = new SandboxedEnvironment({
  limits: { steps: STEPS_PER_CHARACTER * COUNTED_LENGTH, timeoutMs: Infinity, memory: Infinity, integerBits: Infinity },
});

/** The work that a sandbox counts for a text filter is in proportion to the text. */
export function countedGrowth(random) {
  const [expression, { make, shape }] = [random.pick(EXPRESSIONS), awkward(random, TEXT_UNITS)];
  const template = counting.fromString(`{% set result = ${expression} %}`);
  assert.doesNotThrow(
    () => unlessRefused(() => template.render(variablesFor(make(COUNTED_LENGTH)))),
    `${expression} on ${shape}`,
  );
  return "linear";
}

function cpuTime(work) {
  const start = process.cpuUsage();
  try {
    work();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const [SHORT, LONG] = [4000, 64_000];
/** Linear work takes 16 times as long, and quadratic 256 times. */
const MOST_GROWTH = 64;
const NOISE_MS = 30;

function assertLinear(workOn, about) {
  const isLinear = () => {
    const long = cpuTime(workOn(LONG));
    return long < NOISE_MS || long < MOST_GROWTH * cpuTime(workOn(SHORT));
  };
  // A collection of garbage may fall into any one measurement.
  assert(isLinear() || isLinear() || isLinear(), `${about} takes more than linear time`);
  return "linear";
}

const plain = new Environment();

/** Time also shows what no meter sees, such as a regular expression that backtracks. */
export function filterTime(random) {
  const [expression, { make, shape }] = [random.pick(EXPRESSIONS), awkward(random, TEXT_UNITS)];
  const template = plain.fromString(`{% set result = ${expression} %}`);
  return assertLinear(
    (length) => template.render.bind(template, variablesFor(make(length))),
    `${expression} on ${shape}`,
  );
}

export function lexingTime(random) {
  const options = {
    trimBlocks: random.chance(50),
    lstripBlocks: random.chance(50),
    ...(random.chance(40) && { lineStatementPrefix: "#", lineCommentPrefix: "##" }),
  };
  const env = new Environment(options);
  const [{ make, shape }, opening] = [
    awkward(random, SOURCE_UNITS),
    random.pick(["", "", "{{", "{%", "{#", "{% raw %}", "{{ '"]),
  ];
  const method = random.pick(["lex", "parse"]);
  const about = `${method} of ${opening}${shape} with ${JSON.stringify(options)}`;
  return assertLinear((length) => env[method].bind(env, opening + make(length)), about);
}
