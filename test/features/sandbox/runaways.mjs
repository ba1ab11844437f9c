import { DictLoader } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { SandboxedEnvironment } from "jingu/sandbox";

/** Templates that would take without end, in time or memory. The tests and `bench/limits.mjs` run them. */

const forever = (body) => `{% for i in range(99999) %}{% for j in range(99999) %}${body}{% endfor %}{% endfor %}`;
const keeping = (value) => `{% set kept = [] %}${forever(`{% do kept.append(${value}) %}`)}`;
const growing = (start, next, end = "") =>
  `{% set ns = namespace(x=${start}) %}{% for i in range(${end ? 60 : 99999}) %}{% set ns.x = ${next} %}{% endfor %}${end}`;
/** `a` and `b` are equal, and each stands for 2 ** 60 items. */
const shared = (use, pair = "[X, X]") =>
  growing("1", pair.replaceAll("X", "ns.x"), "{% set a = ns.x %}") +
  growing("1", pair.replaceAll("X", "ns.x"), `{% set b = ns.x %}{{ ${use} }}`);
/** `s` and `t` are equal texts just under the limit. */
const withTexts = (rest) => `{% set s = 'é€' * 7000000 %}{% set t = 'é€' * 7000000 %}${rest}`;
/** Many statements with no loop among them, in a loop. */
const unrolled = (body) => forever(body.repeat(1500));
const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const printed = (...expressions) => Object.fromEntries(expressions.map((text) => [text, `{{ ${text} }}`]));

const TEMPLATES = {
  "self.txt": "x{% include 'self.txt' %}",
  "importer.txt": "{% import 'importer.txt' as again %}",
  "child.txt": "{% extends 'child.txt' %}",
  "fan.txt": "{% if n %}{% with n = n - 1 %}{% include 'fan.txt' %}{% include 'fan.txt' %}{% endwith %}{% endif %}",
  "empty.txt": "",
};

const EXTENSIONS = ["do", "loopcontrols", "arrows", "comprehensions", "i18n", "cache"];

const RUNAWAYS = {
  loops: {
    "an empty loop": forever(""),
    "a loop that prints": forever("x"),
    "a loop that prints much": forever("{{ 'x' * 1000 }}"),
    "a loop that prints numbers": forever("{{ j }},"),
    "a captured loop": `{% set text %}${forever("{{ j }}")}{% endset %}`,
    "a filtered loop": "{% for i in range(99999) %}{% for j in range(99999) if j < 0 %}{% endfor %}{% endfor %}",
    "a list that grows under its loop": "{% set l = [1] %}{% for x in l %}{% do l.append(x) %}{% endfor %}",
    "a comprehension": "{{ [0 for i in range(99999) for j in range(99999) if false] }}",
    "a loop of calls to the host": forever("{{ host() }}"),
    "a loop of missing templates": forever("{% include 'none' ~ j ignore missing %}"),
    "an endless iterator": "{% for x in endless() %}{% endfor %}",
    ...printed("range(10 ** 9)|list", "endless()|list", "endless()|select('none')|first", "2 in endless()"),
  },
  recursion: {
    "a macro": "{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}",
    "a macro that forks": "{% macro f(n) %}{% if n %}{{ f(n - 1) }}{{ f(n - 1) }}{% endif %}{% endmacro %}{{ f(60) }}",
    "a default argument": "{% macro f(x=f()) %}{% endmacro %}{{ f() }}",
    "a call block": "{% macro f() %}{% call f() %}{% endcall %}{{ caller() }}{% endmacro %}{% call f() %}{% endcall %}",
    "an include": "{% include 'self.txt' %}",
    "an include that forks": "{% set n = 60 %}{% include 'fan.txt' %}",
    "an import": "{% import 'importer.txt' as module %}",
    "a parent": "{% extends 'child.txt' %}",
    "a block": "{% block b %}{{ self.b() }}{% endblock %}",
    "a loop": "{% for x in [1] recursive %}{{ loop([1]) }}{% endfor %}",
    "an arrow": "{% set f = (g) => g(g) %}{{ f(f) }}",
    "a chain of lazy filters": `${growing("[1]", "ns.x|map('abs')")}{{ ns.x|first }}`,
    "deeply nested lists": `${growing("1", "[ns.x]")}{{ ns.x }}`,
  },
  growth: {
    "a string that doubles": growing("'x'", "ns.x ~ ns.x"),
    "a string that is added to itself": growing("'x'", "ns.x + ns.x"),
    "safe text that doubles": growing("'<'|safe", "ns.x + ns.x"),
    "a list that doubles": growing("[1]", "ns.x + ns.x"),
    "a list that extends itself": "{% set l = [1] %}{% for i in range(99) %}{% do l.extend(l) %}{% endfor %}",
    "a replacement that doubles": growing("'x'", "ns.x|replace('x', 'xx')"),
    "a format that doubles": growing("'x'", "'{0}{0}'.format(ns.x)"),
    "escapes of escapes": growing("'\\\\'", "ns.x|tojson"),
    "a number that is squared": growing("3", "ns.x * ns.x"),
    "many long strings": keeping("('x' * 15000000 ~ j).upper()"),
    "many long wide strings": keeping("('€' * 15000000 ~ j)|trim"),
    "many long keys": `{% set d = {} %}${forever("{% do d.update({'€' * 15000000 ~ j: 1}) %}")}`,
    "many long lists": keeping("[j] * 999999"),
    "many lists of characters": keeping("('€' * 999999)|list"),
    "many dicts": keeping("dict.fromkeys(range(99999))"),
    "many small values": keeping("[{'a': j}, {'b': j}, {'c': j}]"),
    "many large integers": keeping("2 ** 49000 * j"),
    "many encoded strings": keeping("('€' * 9000000).encode()"),
    "many groups": keeping("range(99999)|groupby(none)"),
    "many escaped strings at once": withTexts(`{% autoescape true %}${"{{ s ~ '<' }}".repeat(30)}{% endautoescape %}`),
  },
  sharing: {
    ...Object.fromEntries(
      [
        ...[
          "a",
          "a|string",
          "a|pprint",
          "a|tojson",
          "a|tojson(2)",
          "a|join",
          "a ~ ''",
          "'%s' % [a]",
          "'{!r}'.format(a)",
        ],
        ...["a == b", "a < b", "a in [b]", "[a, b]|sort", "[a, b]|max", "[a].index(b)", "[[a], [b]]|groupby(0)"],
      ].map((use) => [use, shared(use)]),
    ),
    "a tuple as a key": shared("{a: 1}|length", "(X, X)"),
    "a dict": shared("a == b", "{1: X, 2: X}"),
    "a key of the cache": `${shared("''")}{% cache a %}{% endcache %}`,
  },
  numbers: printed(
    ...[
      "9 ** (9 ** 9)",
      "2 ** 10000000",
      "(10 ** 20000) ** 2",
      "10 ** 20000 * 10 ** 20000",
      "1|round(10 ** 9, 'ceil')",
    ],
    ...["([10 ** 20000] * 99999)|string", "([10 ** 20000] * 99999)|tojson", "('f' * 9999999)|int(base=16)"],
  ),
  widths: printed(
    ...["'x' * 10 ** 9", "[1] * 10 ** 9", "(1,) * 10 ** 9", "'x'|center(10 ** 9)", "'a\\nb'|indent(10 ** 9)"],
    ...[
      "'%999999999s' % 1",
      "'%.999999999f' % 1",
      "'%.999999999d' % 1",
      "'%*d' % (10 ** 9, 1)",
      "'%999999999s'|format(1)",
    ],
    ...[
      "'{:999999999}'.format(1)",
      "'{:{}}'.format(1, 10 ** 9)",
      "'{:.999999999e}'.format(1)",
      "'{:015999999,}'.format(1) * 2",
    ],
    ...["'{a:>999999999}'.format_map({'a': 1})", "('{:999999999}'|safe).format(1)", "date.strftime('%999999999Y')"],
    ...["'{:%999999999Y}'.format(date)", "gettext('%(a)999999999s', a=1)", "[1]|tojson(10 ** 9)"],
    ...["center", "ljust", "rjust", "zfill", "expandtabs"].map((method) => `'\\t'.${method}(10 ** 9)`),
    ...[
      "[1]|batch(10 ** 9, 0)|list",
      "[1]|slice(10 ** 9)|list",
      "lipsum(10 ** 9)",
      "lipsum(1, min=10 ** 8, max=10 ** 9)",
    ],
    ...[
      "range(99999)|join('x' * 99999)",
      "('x' * 99999).replace('', 'y' * 99999)",
      "('\\n' * 99999)|indent(99999, blank=true)",
    ],
    ...["('x ' * 99999)|wordwrap(1, wrapstring='y' * 99999)", "('x' * 99999).translate({120: 'y' * 99999})"],
    ...[
      "('ab.com ' * 99999)|urlize(target='y' * 99999)",
      "('<' * 15000000)|e",
      "('ΐ' * 15000000)|upper",
      "['\\0' * 15000000]",
    ],
  ),
  work: {
    "a string that is read as it grows": `{% set ns = namespace(x='') %}${forever("{% set ns.x = (ns.x ~ 'abcdefgh')|trim %}")}`,
    "comparing long strings": withTexts(unrolled("{% do s == t %}")),
    "ordering long strings": withTexts(unrolled("{% do s < t %}")),
    "sorting long strings": withTexts(forever("{% do ([s, t] * 99)|sort(case_sensitive=true) %}")),
    "long keys": withTexts(`{% set d = {s: 1} %}${unrolled("{% do d[t] %}")}`),
    "long names": withTexts(unrolled("{% do date[s ~ j] %}")),
    "a long needle": `{% set half = 'a' * 99999 %}${forever("{% do half ~ 'b' ~ half in 'a' * 15000000 %}")}`,
    "keys that collide": forever("{% do dict.fromkeys(range(99999)|map(n => n * 2 ** 64)) %}"),
    "sorting a long list": `{% set l = range(99999)|map('string')|map('reverse')|list * 9 %}${forever("{% do l|sort %}")}`,
    "searching a long list": `{% set l = [0] * 999999 %}${unrolled("{% do 1 in l %}")}`,
    "a long list of missing templates": "{% include ['none'] * 999999 %}",
  },
  sources: {
    "too much text": "x".repeat(5_000_000),
    "as many tags as fit": forever("{{a}}".repeat(11_900)),
    "more tags than fit": "{{a}}".repeat(99_000),
    "as many items as fit": forever(`{{ [${"a,".repeat(23_900)}] }}`),
    "as many filters as fit": forever("{{a|e|e|e|e|e|e|e|e}}".repeat(2380)),
    "as many filters as fit, and many values":
      "{{a|e|e|e|e|e|e|e|e}}".repeat(2950) + keeping("('€' * 4000000 ~ j)|trim"),
    "a long number": forever(`{{ ${"9".repeat(499_000)} }}`),
    "long negative numbers": `{% set n = 0x${"f".repeat(400_000)} %}{{ [${"-n,".repeat(5000)}]|length }}`,
    "many variables for many includes": forever(
      numbered(3000, (index) => `{% set a${index} = 1 %}`) + "{% include 'empty.txt' %}".repeat(3000),
    ),
    "many variables for many calls": forever(numbered(3000, (index) => `{% set a${index} = host() %}`)),
    "many keywords for many parameters": `{% macro f(${numbered(5000, (index) => `a${index},`)}z) %}{% endmacro %}${forever(
      `{{ f(${numbered(5000, (index) => `a${index}=1,`)}) }}`,
    )}`,
  },
  ansible: {
    ...printed(
      ...[
        "('a' * 99 ~ '!') is match('(a+)+$')",
        "('a' * 9999999)|regex_replace('a*b', '')",
        "('a' * 99)|regex_findall('(a|a)*b')",
      ],
      ...[
        "range(99999)|product(range(99999))",
        "range(99)|permutations",
        "range(99)|combinations(40)",
        "'::/0'|usable_range",
      ],
      ...[
        "'x'|password_hash(rounds=9999999)",
        "('1-999999,' * 99 ~ 1)|vlan_expander",
        "'x'|comment(prefix_count=10 ** 9)",
      ],
    ),
    ...Object.fromEntries(
      ["a|flatten", "a|to_json", "a|to_paths", "[a, b]|unique", "a|ipaddr"].map((use) => [use, shared(use)]),
    ),
  },
};

/** Each runaway as `[name, source, needsAnsible]`. */
export const CASES = Object.entries(RUNAWAYS).flatMap(([group, sources]) =>
  Object.entries(sources).map(([name, source]) => [`${group}: ${name}`, source, group === "ansible"]),
);

export function sandboxFor(needsAnsible, options) {
  const extensions = needsAnsible ? [...EXTENSIONS, AnsibleExtension] : EXTENSIONS;
  return new SandboxedEnvironment({ loader: new DictLoader(TEMPLATES), extensions, ...options });
}

export function variables() {
  return {
    date: new Date(0),
    host: () => "",
    *endless() {
      for (;;) yield 1;
    },
  };
}

/** Each way to run a template to its end, by the name of its method. None keeps the output. */
export const MODES = {
  render: (template, data) => template.render(data),
  generate(template, data) {
    for (const _chunk of template.generate(data));
  },
  renderAsync: (template, data) => template.renderAsync(data),
  async generateAsync(template, data) {
    for await (const _chunk of template.generateAsync(data));
  },
};
