/** Random cases in Django's language. */

const WORDS = [
  "a",
  "I'm",
  "<b>",
  "</b>",
  "<p class='x'>",
  "</p>",
  "<br>",
  "<br/>",
  "&amp;",
  "&",
  "&lt",
  "<",
  ">",
  '"',
  "é",
  "😀",
  "ß",
  " ",
  " ",
  " ",
  "\n",
  "\n\n",
  "\r\n",
  "\t",
  "-",
  "_",
  ",",
  ".",
  "(",
  ")",
  "7",
  "1.5",
  "www.a.org",
  "http://a.b/c?d=é&e",
  "me@a.org",
  "<!-- c -->",
  "%",
  ";",
  "Word",
];
const NUMBERS = [
  0,
  1,
  2,
  -1,
  7,
  11,
  100,
  1023,
  1234567,
  -9876543210,
  0.5,
  2.675,
  -0.004,
  1e-7,
  1234.5678,
  { $float: "2" },
  { $float: "1e22" },
  { $int: "123456789012345678901234567890" },
];
const DATES = [
  "2024-02-29T00:00:00Z",
  "2025-10-26T00:30:00Z",
  "2023-07-01T12:00:00.250Z",
  "1999-12-31T23:59:59Z",
  "2025-01-31T09:05:00Z",
];
const ZONES = [
  "UTC",
  "Europe/Berlin",
  "Europe/London",
  "America/New_York",
  "America/Sao_Paulo",
  "Asia/Kolkata",
  "Asia/Kathmandu",
  "Australia/Sydney",
  "Africa/Cairo",
];

const PLAIN_FILTERS = (
  "addslashes capfirst escape escapejs escapeseq filesizeformat first floatformat force_escape iriencode json_script " +
  "last length linebreaks linebreaksbr linenumbers lower make_list phone2numeric pluralize pprint safe safeseq " +
  "slugify striptags title unordered_list upper urlencode urlize wordcount yesno date time apnumber intcomma intword " +
  "ordinal localize unlocalize utc localtime"
).split(" ");
const COUNTED_FILTERS =
  "add center ljust rjust divisibleby floatformat get_digit slice truncatechars truncatechars_html truncatewords truncatewords_html urlizetrunc wordwrap dictsort".split(
    " ",
  );
const ARGUMENTS = {
  add: ["b", "'x'"],
  cut: ["' '", "';'", "'a'"],
  date: ["'D, d M Y H:i:s O'", "'jS \\\\o\\\\f F, P e T Z I'", "'c r U'", "'SHORT_DATETIME_FORMAT'", "'o-W-w z t L'"],
  default: ["b", "'<'", "missing"],
  default_if_none: ["b"],
  dictsortreversed: ["'k'", "0"],
  floatformat: ["'-2g'", "'3u'", "'g'", "'x'"],
  join: ["', '", "'<'", "text"],
  pluralize: ["'y,ies'", "'es'"],
  slice: ["'1:'", "'::-1'", "':-2'", "'x'"],
  stringformat: ["'s'", "'05d'", "'.2f'", "'r'", "'x'", "'e'"],
  time: ["'H:i T'", "'f A'"],
  timesince: ["date"],
  timeuntil: ["date"],
  timezone: ZONES.map((zone) => `'${zone}'`),
  yesno: ["'a,b'", "'a,b,c'"],
};

function text(random) {
  return random.several(0, 9, () => random.pick(WORDS)).join("");
}

function value(random, depth = 0) {
  const kind = random.below(depth > 1 ? 9 : 12);
  if (kind < 3) return text(random);
  if (kind < 6) return random.pick(NUMBERS);
  if (kind === 6) return { $markup: text(random) };
  if (kind === 7) return random.pick([null, true, false, "12", "-3.50"]);
  if (kind === 8) return { $date: random.pick(DATES) };
  return kind === 9 ? { k: value(random, depth + 1) } : random.several(0, 3, () => value(random, depth + 1));
}

function options(random) {
  return {
    autoescape: random.chance(75),
    stringIfInvalid: random.maybe(15, "<%s>"),
    timeZone: random.pick(ZONES),
    useThousandSeparator: random.chance(15),
    urls: { item: "item/<int:id>/" },
  };
}

function filter(random) {
  if (random.chance(45)) return `|${random.pick(PLAIN_FILTERS)}`;
  if (random.chance(50)) return `|${random.pick(COUNTED_FILTERS)}:${random.below(14) - 1}`;
  const [name, choices] = random.pick(Object.entries(ARGUMENTS));
  return `|${name}:${random.pick(choices)}`;
}

export function djangoFilterCase(random) {
  const chain = random.several(1, 2, () => filter(random)).join("");
  const context = { a: value(random), b: value(random), text: text(random), date: { $date: random.pick(DATES) } };
  return { template: `{% load humanize l10n tz %}{{ a${chain} }}`, context, options: options(random) };
}

const NAMES = ["a", "b", "c"];
const OPERANDS = [
  ...NAMES,
  ...NAMES,
  "1",
  "2.5",
  "'<'",
  "None",
  "xs",
  "xs.0",
  "d.k",
  "missing",
  "forloop.counter",
  "forloop.last",
  "forloop.parentloop.revcounter",
];
const OPERATORS = ["==", "!=", "<", ">=", "in", "not in", "and", "or", "and not"];

function expression(random) {
  return (
    random.pick(OPERANDS) +
    random.maybe(25, random.pick(["|add:1", "|default:b", "|length", "|lower", "|safe", "|first"]))
  );
}

/** `names` counts the blocks and partials, which may not repeat. */
function body(random, depth, names) {
  return random.several(1, 3, () => statement(random, depth, names)).join("");
}

function statement(random, depth, names) {
  const [name, e, inner] = [() => random.pick(NAMES), () => expression(random), () => body(random, depth - 1, names)];
  const condition = () => e() + random.several(0, 2, () => ` ${random.pick(OPERATORS)} ${e()}`).join("");
  const simple = [
    () => `{{ ${e()} }}`,
    () => `[{{ ${name()} }}]`,
    () => `{% cycle ${e()} 'y'${random.maybe(50, ` as ${name()}${random.maybe(30, " silent")}`)} %}`,
    () => `{% firstof ${e()} ${e()}${random.maybe(50, ` as ${name()}`)} %}`,
    () => `{% url 'item' ${e()} as ${name()} %}`,
    () => `{% translate '5%' as ${name()} %}`,
    () => `{% blocktranslate with a=${e()} %}{{ a }}%{{ b }}{% endblocktranslate %}`,
    () => `{% regroup pairs by 0 as g %}{% for k, l in g %}{{ k }}{{ l|length }}{% endfor %}`,
    () =>
      names.canInclude
        ? `{% include 'part'${random.maybe(40, ` with ${name()}=${e()}`)}${random.maybe(20, " only")} %}`
        : ".",
    () => (names.inBlock ? "{{ block.super }}" : "-"),
  ];
  const block = () => {
    const own = names.blocks.splice(random.below(names.blocks.length), 1)[0];
    return own ? `{% block ${own} %}${body(random, depth - 1, { ...names, inBlock: true })}{% endblock %}` : "";
  };
  const partial = () => {
    const own = `p${names.partials.push(0)}`;
    return `{% partialdef ${own}${random.maybe(50, " inline")} %}${inner()}{% endpartialdef %}{% partial ${own} %}`;
  };
  const compound = [
    () =>
      `{% if ${condition()} %}${inner()}${random.maybe(40, `{% elif ${condition()} %}!`)}{% else %}${inner()}{% endif %}`,
    () =>
      `{% for ${name()} in ${random.pick(["xs", "xs reversed", "missing", "d"])} %}${inner()}{% empty %}${inner()}{% endfor %}`,
    () => `{% for ${name()}, ${name()} in pairs %}${inner()}{% endfor %}`,
    () => `{% with ${name()}=${e()} %}${inner()}{% endwith %}`,
    () => `{% ifchanged ${random.maybe(50, e())} %}${inner()}{% else %}={% endifchanged %}`,
    () => `{% autoescape ${random.pick(["on", "off"])} %}${inner()}{% endautoescape %}`,
    () => `{% filter upper %}${inner()}{% endfilter %}`,
    // Unlike Django, Jingu does not cache under a key that is missing or empty.
    () => `{% cache 9 f${random.below(2)} ${random.below(2)} %}${inner()}{% endcache %}`,
    block,
    block,
    partial,
  ];
  return random.pick(depth > 0 && random.chance(60) ? compound : simple)();
}

export function djangoTagCase(random) {
  const source = (depth, canInclude) =>
    `{% load i18n cache %}${body(random, depth, { blocks: ["x", "y", "z"], partials: [], canInclude })}`;
  const templates = { part: source(2, false), base: source(3, true) };
  const context = {
    a: random.pick(["<A>", 1, 0]),
    b: 2,
    xs: [1, 1, "<"],
    d: { k: "v" },
    pairs: [
      [1, "p"],
      [1, "q"],
      [2, "q"],
    ],
  };
  return {
    template: random.maybe(40, "{% extends 'base' %}") + source(3, true),
    templates,
    context,
    options: options(random),
  };
}

/** A sound template with a few characters cut out or put in. */
export function djangoBrokenCase(random) {
  const sound = djangoTagCase(random);
  let template = sound.template.replaceAll("%}{", () => `%}${random.maybe(30, "\n")}{`);
  for (let edits = 1 + random.below(2); edits > 0; edits--) {
    const at = random.below(template.length);
    const added = random.pick(["", "", " ", "|", ":", "'", "\n", "_", "-", "(", " as ", "{% else %}", "{#", "#}"]);
    template = template.slice(0, at) + added + template.slice(at + random.below(4));
  }
  return { ...sound, template };
}
