import { Environment } from "jingu";
import { AnsibleExtension } from "jingu/ansible";

/** Every filter, test, method and operator, as a function from its operands' expressions to its own. */

const words = (text) => text.trim().split(/\s+/);

export const METHODS = words(`
  capitalize casefold center count encode endswith expandtabs find format format_map index isalnum isalpha isascii
  isdecimal isdigit isidentifier islower isnumeric isprintable isspace istitle isupper join ljust lower lstrip maketrans
  partition removeprefix removesuffix replace rfind rindex rjust rpartition rsplit rstrip split splitlines startswith
  strip swapcase title translate upper zfill escape striptags unescape decode hex strftime isoformat bit_length bit_count
  append clear copy extend insert pop remove reverse sort fromkeys get items keys popitem setdefault update values
  add difference difference_update discard intersection intersection_update isdisjoint issubset issuperset
  symmetric_difference symmetric_difference_update union`);

const OPERATORS = [...words("+ - * / // % ** ~ == != < >= in and"), "not in"];
const GLOBALS = words("dict namespace cycler joiner range lipsum");

/** The plain names, without the aliases. */
function namesOf(builtins) {
  const byBuiltin = new Map([...builtins].filter(([name]) => /^\w+$/.test(name)).map(([name, run]) => [run, name]));
  return [...byBuiltin.values()];
}

export function allCalls({ ansible = false } = {}) {
  const { filters, tests } = new Environment({ extensions: ansible ? [AnsibleExtension] : [] });
  return new Map([
    ...namesOf(filters).map((name) => [`|${name}`, (value, ...args) => `${value}|${name}(${args})`]),
    ...namesOf(tests).map((name) => [`is ${name}`, (value, ...args) => `${value} is ${name}(${args})`]),
    ...METHODS.map((name) => [`.${name}`, (value, ...args) => `${value}.${name}(${args})`]),
    ...OPERATORS.map((sign) => [sign, (value, other = value) => `${value} ${sign} ${other}`]),
    ...GLOBALS.map((name) => [`${name}()`, (...args) => `${name}(${args})`]),
    ["[]", (value, key = "0") => `${value}[${key}]`],
    ["[::]", (value, bound = "-1") => `${value}[::${bound}]`],
    ["{:}", (key, value = "1") => `{${key}: ${value}}`],
    ["*", (value, count = "2") => `${value} * ${count}`],
    ["f(*)", (value) => `cycler(*${value})`],
    ["f(**)", (value) => `dict(**${value})`],
    ["not", (value) => `not ${value}`],
    ["-x", (value) => `-${value}`],
  ]);
}
