import { meaningOptions } from "./random.mjs";

/** Programs over a handful of names, so that scopes collide all the time. */

const NAMES = ["a", "b", "c"];
const LOOP_MEMBERS = `index index0 revindex revindex0 first last length depth depth0 previtem nextitem cycle(1,'<')
  changed(a)`.split(/\s+/);
const ITERABLES = ["xs", "xs", "[1, 2]", "[]", "xs|reverse", "xs|select", "d", "range(2)", "'p<'", "missing", "[a, b]"];

/**
 * A place says what may be written there, and keeps clear of Jinja2's bugs that docs/templates/differences.md lists:
 * `inLoop`, `canLeave` (`break` is allowed), `inMacro`, `inBlock`, `isCaptured` and `inAutoescape`.
 */
class Program {
  #random;
  #reachable;
  #blocks = ["one", "two", "three"];
  #macros = 0;

  /** `reachable` names the templates that this one may include and import. */
  constructor(random, reachable) {
    this.#random = random;
    this.#reachable = reachable;
  }

  body(place, most = 3) {
    return this.#random.several(1, most, () => this.#statement({ ...place, depth: place.depth - 1 })).join("");
  }

  #name() {
    return this.#random.pick(NAMES);
  }

  #value(place) {
    const random = this.#random;
    const name = this.#name();
    if (place.inLoop && random.chance(20)) return `loop.${random.pick(LOOP_MEMBERS)}`;
    if (place.inMacro && random.chance(12)) return random.pick(["varargs", "kwargs", "caller", "caller is defined"]);
    if (random.chance(45)) return name;
    return random.pick([
      ...[`${random.below(9)}`, "'<'", "'&'|safe", "none", `${name} ~ '>'`, `${name} ~ ${this.#name()}`, `ns.${name}`],
      ...[`${name}|default('-')`, `${name} is defined`, `[${name}, '<']|join('&')`, `(${name} if ${this.#name()})`],
      ...[`${name} is escaped`, `d.${name}`, `${name}|e`],
    ]);
  }

  #statement(place) {
    const random = this.#random;
    if (place.depth > 0 && random.chance(50)) return this.#compound(place);
    const [name, value] = [this.#name(), this.#value(place)];
    const forms = [
      ...[`[{{ ${value} }}]`, `[{{ ${value} }}]`, "[{{ a }},{{ b }},{{ c }}]", "<t>", `{% print ${value} %}`],
      ...[`{% set ${name} = ${value} %}`, `{% set ${name} = ${value} %}`, `{% set ns.${name} = ${value} %}`],
      ...[
        `{% set ${name}, ${random.maybe(20, "ns.")}${this.#name()} = ${value}, 4 %}`,
        `{% do log.append(${value}) %}`,
      ],
    ];
    if (place.canLeave) forms.push(`{% if ${value} %}{% ${random.pick(["break", "continue"])} %}{% endif %}`);
    if (place.inMacro) forms.push(`{{ caller(${random.maybe(50, value)}) if caller }}`);
    if (place.inBlock) forms.push("{{ super() if super is defined }}", `{{ super${random.maybe(30, ".super")}() }}`);
    else if (this.#blocks.length < 3) forms.push(`{{ self.${random.pick(["one", "two"])}() }}`);
    if (this.#reachable.length > 0) forms.push(this.#include(place), this.#import(place));
    return random.pick(forms);
  }

  #include(place) {
    const random = this.#random;
    const name = `'${random.pick(this.#reachable)}'`;
    const context = random.pick(["", "", " with context", place.isCaptured ? "" : " without context"]);
    return `{% include ${random.pick([name, name, `['no', ${name}]`, `${name} ignore missing`, "'no' ignore missing"])}${context} %}`;
  }

  #import(place) {
    const random = this.#random;
    const context = random.pick(["", " with context", " without context"]);
    const [name, alias] = [random.pick(this.#reachable), this.#name()];
    return random.pick([
      `{% import '${name}' as lib${context} %}{{ lib.${random.pick([...NAMES, `show(${this.#value(place)})`])} }}`,
      `{% import '${name}' as lib${context} %}{{ lib }}`,
      `{% from '${name}' import show${context} %}{{ show(${this.#value(place)}) }}`,
      `{% from '${name}' import a as ${alias}${context} %}`,
    ]);
  }

  #compound(place) {
    const random = this.#random;
    const [name, value] = [this.#name(), this.#value(place)];
    const captured = { ...place, isCaptured: true };
    const filter = random.pick(["upper", "trim", "e", "replace('<', '&')", `replace('t', ${name})|lower`, "string"]);
    return random.pick([
      () => this.#if(place),
      () => this.#if(place),
      () => this.#for(place),
      () => this.#for(place),
      () => this.#macro(place),
      () => this.#macro(place),
      () => this.#block(place),
      () =>
        `{% with ${random.maybe(80, `${name} = ${value}${random.maybe(40, `, ${this.#name()} = ${this.#name()}`)}`)} %}${this.body(place)}{% endwith %}`,
      () =>
        `{% set ${random.maybe(15, "ns.")}${name}${random.maybe(30, `|${filter.replace(`, ${name}`, ", '<'")}`)} %}${this.body(captured)}{% endset %}`,
      () => `{% filter ${filter} %}${this.body(captured)}{% endfilter %}`,
      () =>
        `{% autoescape ${random.pick(["true", "false"])} %}${this.body({ ...place, inAutoescape: true, canLeave: false })}{% endautoescape %}`,
    ])();
  }

  #if(place) {
    const random = this.#random;
    const branches = random.several(1, 3, () => `if ${this.#value(place)} %}${this.body(place, 2)}`);
    return `{% ${branches.join("{% el")}${random.maybe(40, `{% else %}${this.body(place, 2)}`)}{% endif %}`;
  }

  #for(place) {
    const random = this.#random;
    const [name, hasElse, isRecursive] = [this.#name(), random.chance(30), random.chance(15)];
    const inner = isRecursive ? { ...place, isCaptured: true, canLeave: false } : place;
    let head = random.chance(20)
      ? `${name}, ${random.pick(NAMES.filter((other) => other !== name))} in d.items()`
      : `${name} in ${random.pick(ITERABLES)}`;
    if (isRecursive) head = "node in tree";
    head += random.maybe(30, ` if ${this.#value(place)}`) + (isRecursive ? " recursive" : "");
    const body = this.body({ ...inner, inLoop: true, canLeave: !hasElse }) + (isRecursive ? "({{ loop(node) }})" : "");
    return `{% for ${head} %}${body}${hasElse ? `{% else %}${this.body(inner, 2)}` : ""}{% endfor %}`;
  }

  #parameters(place) {
    const [first, second] = this.#random.pick([NAMES, ["c", "a"], ["b", "c"]]);
    const fallback = this.#value({ ...place, inMacro: false });
    return this.#random.pick([
      "",
      first,
      `${first}=${fallback}`,
      `${first}, ${second}`,
      `${first}, ${second}=${fallback}`,
      `${first}=${fallback}, ${second}=1`,
    ]);
  }

  #macro(place) {
    const random = this.#random;
    const name = `m${this.#macros++}`;
    const inner = { ...place, inMacro: true, isCaptured: true, canLeave: false };
    const value = this.#value(place);
    const call = `${name}(${random.pick(["", "", value, value, `${this.#name()}=${value}`, `1, ${value}`, "*[1]", "**{'a': 2}"])})`;
    const isCalledWithBlock = random.chance(40);
    const extras =
      random.maybe(50, "{{ varargs }}{{ kwargs }}") +
      (isCalledWithBlock ? `{{ caller(${random.maybe(50, this.#name())}) }}` : "");
    const definition = `{% macro ${name}(${this.#parameters(place)}) %}${this.body(inner)}${extras}{% endmacro %}`;
    const use = isCalledWithBlock
      ? `{% call(${this.#parameters(place)}) ${call} %}${this.body(inner, 2)}{% endcall %}`
      : random.pick([`{{ ${call} }}`, `{{ ${call} ~ '<' }}`, `{% set ${this.#name()} = ${call} %}`]);
    return definition + (random.chance(40) ? this.body(place, 1) : "") + use;
  }

  #block(place) {
    const random = this.#random;
    if (place.inAutoescape || this.#blocks.length === 0) return this.#if(place);
    const scoped = random.chance(40);
    const inner = { depth: place.depth, inBlock: true, inLoop: scoped && place.inLoop };
    return `{% block ${this.#blocks.shift()}${scoped ? " scoped" : ""} %}${this.body(inner)}{% endblock %}`;
  }

  /** A template with blocks, which extends `parent` if there is one. */
  page(parent) {
    const random = this.#random;
    const top = { depth: 2 };
    const tag = random.pick([
      `{% extends '${parent}' %}`,
      `{% extends '${parent}' %}`,
      `{% if ${this.#name()} %}{% extends '${parent}' %}{% endif %}`,
    ]);
    const lead = random.chance(30) ? this.body(top, 1) : "";
    return (
      lead +
      (parent ? tag : "") +
      random.several(1, 3, () => (random.chance(60) ? this.#block(top) : this.body(top, 1))).join("")
    );
  }
}

const SHARED_STATE = "{% set ns = namespace(a=0) %}{% set log = [] %}";

export function statementCase(random) {
  const templates = {};
  if (random.chance(50)) {
    const part = new Program(random, []);
    // It has state of its own, since without context it sees none.
    const own = "{% set ns = namespace() %}{% set log, d, tree = [], {}, [] %}";
    templates.part = `${own}${part.body({ depth: 2 }, 2)}{% macro show(a) %}${part.body({ depth: 1, isCaptured: true }, 2)}{% endmacro %}`;
  }
  const reachable = Object.keys(templates);
  let template;
  if (random.chance(30)) {
    templates.base = new Program(random, reachable).page();
    if (random.chance(40)) templates.middle = new Program(random, reachable).page("base");
    template = new Program(random, reachable).page(templates.middle ? "middle" : "base");
  } else template = `${new Program(random, reachable).body({ depth: 2 + random.below(2) })}[{{ a }},{{ b }},{{ log }}]`;

  const options = meaningOptions(random);
  const context = { xs: [1, 0, "<"], d: { a: "&", k: 2 }, tree: [[[], []], []] };
  const given = options.undefined === "StrictUndefined" ? 90 : 50;
  for (const name of NAMES) if (random.chance(given)) context[name] = random.pick([`<${name}>`, 0, 1]);
  return { template: SHARED_STATE + template, templates, context, options };
}
