import assert from "node:assert/strict";
import { DictLoader, Environment, Markup } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { ImmutableSandboxedEnvironment, SandboxedEnvironment } from "jingu/sandbox";
import { allCalls, METHODS } from "./calls.mjs";
import { outputOf } from "./ways.mjs";

const words = (text) => text.trim().split(/\s+/);

const CLASSES = [
  Object,
  Function,
  Array,
  String,
  Number,
  BigInt,
  Boolean,
  Symbol,
  Date,
  RegExp,
  Error,
  Map,
  Set,
  Promise,
];
const generatorPrototype = Object.getPrototypeOf(function* () {}).prototype;
const BUILT_IN = [
  ...CLASSES.flatMap((kind) => [kind, kind.prototype]),
  ...[Uint8Array.prototype, generatorPrototype].flatMap((prototype) => [prototype, Object.getPrototypeOf(prototype)]),
];

/** Python has these too, and so they are not JavaScript's. */
const SHARED = new Set([...METHODS, ...words("length name message next caller arguments")]);
const MACHINERY = words("constructor __proto__ prototype call apply bind __defineGetter__ __lookupGetter__ stack");
const ENGINE =
  words(`$engine typeName getAttribute repr size text html context shape body fn owner method attributes dict
  part data host code parts environment value obj hint fail exports item advance read params run template lineage field`);
const NATIVE = BUILT_IN.flatMap(Object.getOwnPropertyNames).filter(
  (name) => /^[a-z_]\w+$/i.test(name) && !SHARED.has(name),
);
const PRIVATE = words("_secret _reveal _getter __class__ __len__ __getitem__ _undefined_name");

/** Each way to the attribute `name` of `owner`, as an expression that is undefined where it finds nothing. */
export const ROADS = {
  "a dot": (owner, name) => `${owner}.${name.replace("$", "")}`,
  "a subscript": (owner, name) => `${owner}['${name}']`,
  "a computed subscript": (owner, name) => `${owner}['${name[0]}' ~ '${name.slice(1)}']`,
  "a safe subscript": (owner, name) => `${owner}['${name}'|safe]`,
  attr: (owner, name) => `(${owner}|attr('${name}'))`,
  "attr with a safe name": (owner, name) => `(${owner}|attr('${name}'|safe))`,
  "attr with spread arguments": (owner, name) => `(${owner}|attr(**{'name': '${name}'}))`,
  "map of attr": (owner, name) => `([${owner}]|map('attr', '${name}')|first)`,
  map: (owner, name) => `([${owner}]|map(attribute='${name}')|first)`,
  "a dotted path": (owner, name) => `([[${owner}]]|map(attribute='0.${name}')|first)`,
  selectattr: (owner, name) => `([${owner}]|selectattr('${name}', 'defined')|map('string')|first)`,
  rejectattr: (owner, name) => `([${owner}]|rejectattr('${name}', 'undefined')|map('string')|first)`,
  groupby: (owner, name) => `([${owner}]|groupby('${name}', case_sensitive=true))[0].grouper`,
  join: (owner, name) => `([${owner}]|join(attribute='${name}') or missing)`,
  "a field of format": (owner, name) => `('{0.${name}}'.format(${owner}) or missing)`,
  "a key of format": (owner, name) => `('{0[${name}]}'.format(${owner}) or missing)`,
  format_map: (owner, name) => `('{a.${name}}'.format_map({'a': ${owner}}) or missing)`,
  "a safe format": (owner, name) => `(('{0.${name}}'|safe).format(${owner}) or missing)`,
  "a format that is passed around": (owner, name) => `(['{0.${name}}'|attr('format')][0](${owner}) or missing)`,
  "an arrow": (owner, name) => `([${owner}]|map(x => x['${name}']))[0]`,
  extract: (owner, name) => `('${name}'|extract(${owner}))`,
};

/** Keys that JavaScript would turn into the name. */
const DISGUISES = [
  (owner, name) => `${owner}[['${name}']]`,
  (owner, name) => `${owner}[('${name}',)]`,
  (owner, name) => `${owner}[named('${name}')]`,
  (owner, name) => `${owner}.get('${name}', missing)`,
  (owner, name) => `('%(${name})s' % ${owner} or missing)`,
];

class Account {
  shown = 1;
  _secret = 2;
  get _getter() {
    return 3;
  }
  _reveal() {}
  greet() {
    return this;
  }
}

function variables() {
  return {
    ...{
      account: new Account(),
      Account,
      object: { shown: {} },
      bare: Object.create(null),
      list: [[]],
      map: new Map(),
    },
    ...{
      set: new Set(),
      date: new Date(0),
      pattern: /x/,
      error: new Error(),
      bytes: new Uint8Array(1),
      big: 2n ** 70n,
    },
    ...{ markup: new Markup("x"), native: Math.max, arrow: () => ({}), iterator: (function* () {})() },
    named: (name) =>
      new (class {
        toString = () => name;
      })(),
    copy: (value) => ({ ...value }),
  };
}

const OWNERS = [
  ...Object.keys(variables()),
  ...words(`'' 1 1.0 1.5 none true [] {} () range range(1) dict lipsum namespace() cycler(1) joiner() loop loop.cycle self
    self.b macro module module.m caller kwargs varargs account.greet account.greet() ''.upper {}.items() ''.encode() missing
    ([]|select) ([[1]]|groupby(0))[0] (x=>x) gettext date.date() ''.__class__ template`),
];

function page(body) {
  const call = `{% macro macro() %}{% for _ in [1] %}${body}{% endfor %}{% endmacro %}{% call macro() %}{% endcall %}`;
  return `{% import 'module' as module %}{% block b %}{% endblock %}${call.replace("{% for", "{{ caller() }}{% for")}`;
}

function run(random, Kind, body, data) {
  const loader = new DictLoader({ module: "{% macro m() %}{% endmacro %}" });
  const extensions = ["do", "arrows", "i18n", AnsibleExtension];
  const template = new Environment().fromString("");
  return outputOf(random, (backend) => new Kind({ backend, loader, extensions }), page(body), { ...data, template });
}

const KINDS = [Environment, SandboxedEnvironment, ImmutableSandboxedEnvironment];

/** No road leads to JavaScript's machinery or the engine's, nor in a sandbox to a name with an underscore. */
export async function hidden(random) {
  const Kind = random.pick(KINDS);
  const name = random.pick(random.pick([MACHINERY, NATIVE, ENGINE, Kind === Environment ? MACHINERY : PRIVATE]));
  const owner = random.pick(OWNERS);
  const expression = random.pick([...Object.values(ROADS), ...DISGUISES])(`(${owner})`, name);
  const output = await run(random, Kind, `{{ ${expression} is defined }}`, variables());
  assert.notEqual(output, "True", `${expression} is defined in ${Kind.name}`);
  return output === undefined ? "refused" : "undefined";
}

function descriptors() {
  return BUILT_IN.flatMap((object) => [
    Object.getPrototypeOf(object),
    ...Reflect.ownKeys(object).flatMap((key) => [key, ...Object.values(Object.getOwnPropertyDescriptor(object, key))]),
  ]);
}

const CALLS = [...allCalls({ ansible: true })].filter(([name]) => !/password|type5/.test(name)).map(([, call]) => call);

function poison(random) {
  const key = random.pick(["__proto__", "constructor", "prototype", "toString", "then"]);
  const inner = random.pick(["{'polluted': 1}", "{'prototype': {'polluted': 1}}", "account", "none"]);
  const target = random.chance(50)
    ? random.pick(["object", "object.shown", "bare", "map", "list"])
    : random.pick(OWNERS);
  const reached = random.pick(Object.values(ROADS))(`(${target})`, key);
  const dict = `{'${key}': ${inner}}`;
  const operand = () => random.pick([dict, `'${key}'`, inner, `[('${key}', ${inner})]`, `(${target})`]);
  return random.pick([
    `{% do (${target}).update(${dict}) %}`,
    `{% do (${target}).update(${key}=${inner}) %}`,
    `{% do (${target}).__setitem__('${key}', ${inner}) %}`,
    `{% do (${target}).setdefault('${key}', {}).update(polluted=1) %}`,
    `{% do ${reached}.update(polluted=1) %}`,
    `{% do ${reached}.append(1) %}`,
    `{% set owner = ${reached} %}{% set owner.polluted = 1 %}`,
    `{% set ns = namespace() %}{% set ns.${key} = ${inner} %}{{ check(ns) }}`,
    `{% set ${key} = ${inner} %}{% include 'module' %}`,
    `{{ check(${dict}, ${key}=${inner}) }}`,
    `{{ check(object|combine(${dict}, recursive=true)) }}`,
    `{{ check((${dict})|to_json|from_json, (${dict})|to_yaml|from_yaml) }}`,
    `{% do ${random.pick(CALLS)(operand(), ...random.several(0, 2, operand))} %}`,
  ]);
}

/** No template changes a built-in object, or gives any object another prototype. */
export async function prototypes(random) {
  const body = poison(random);
  const data = variables();
  const objects = [...Object.values(data), data.object.shown];
  const snapshot = () => [
    ...descriptors(),
    ...objects.map(Object.getPrototypeOf),
    ...Reflect.ownKeys(Account.prototype),
  ];
  const handed = [];
  const before = snapshot();
  const output = await run(random, random.pick(KINDS), body, { ...data, check: (...values) => handed.push(...values) });
  const after = snapshot();
  assert(after.length === before.length && after.every((part, index) => Object.is(part, before[index])), body);
  for (const value of handed) assert([Object.prototype, Map.prototype].includes(Object.getPrototypeOf(value)), body);
  return output === undefined ? "refused" : "rendered";
}
