// For the scripts that check types: the conformance cases, and whether each renders with no undefined value.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AnsibleExtension } from "../dist/features/ansible/extension.js";
import { ChatExtension } from "../dist/features/chat/extension.js";
import { Environment, float, Markup, StrictUndefined } from "../dist/index.js";
import { DjangoEnvironment } from "../dist/languages/django/django-environment.js";
import { NunjucksEnvironment } from "../dist/languages/nunjucks/nunjucks-environment.js";
import { SafeString } from "../dist/languages/nunjucks/runtime/safe-string.js";

const INVALID = "\0invalid\0";
/** Looked for in the data first, and then found in the language. */
const NO_DATA = /\.(items|keys|values)\b|\b(True|False|None|undefined)\b/g;

/** The render at hand has looked for something that is not there. */
let hasMissed = false;

/** Asking whether a value is there is no use of it. */
class TestableUndefined extends StrictUndefined {
  constructor(details) {
    super(details);
    hasMissed = true;
  }

  isTruthy() {
    return false;
  }
}

const PRESETS = {
  ansible: { extensions: [AnsibleExtension] },
  chat: { extensions: ["loopcontrols", ChatExtension], globals: { strftime_now: () => "" } },
};

/** For each language, an environment in which an undefined value shows, and how a program renders. */
export const LANGUAGES = {
  jinja: {
    environmentFor({ preset, options: { sandbox, undefined: _, extensions = [], ...options } = {} }, loader) {
      return new Environment({ ...options, extensions, ...PRESETS[preset], loader, undefined: TestableUndefined });
    },
    markup: (text) => new Markup(text),
    head: 'import { Environment, Markup } from "jingu"; const env = new Environment();',
    call: (name, context) => `env.getTemplate(${name}).render(${context});`,
  },
  django: {
    environmentFor: ({ options }, loader) => new DjangoEnvironment({ ...options, loader, stringIfInvalid: INVALID }),
    markup: (text) => new Markup(text),
    isLenient: true,
    head: 'import { float, Markup } from "jingu"; import { DjangoEnvironment } from "jingu/django"; const env = new DjangoEnvironment();',
    call: (name, context) => `env.getTemplate(${name}).render(${context});`,
  },
  nunjucks: {
    environmentFor: ({ options }, loader) => new NunjucksEnvironment({ ...options, loader, throwOnUndefined: true }),
    markup: (text) => new SafeString(text),
    isLenient: true,
    head: 'import { render, runtime } from "jingu/nunjucks"; const Markup = runtime.SafeString;',
    call: (name, context) => `render(${name}, ${context});`,
  },
};

/** Builds a case's context, as data or as source text, from the parts that `make` makes. */
export function decode(value, make) {
  const inner = (part) => decode(part, make);
  if (Array.isArray(value)) return make.list(value.map(inner));
  if (value === null || typeof value !== "object") return make.scalar(value);
  if ("$markup" in value) return make.markup(value.$markup);
  if ("$float" in value) return make.float(value.$float);
  if ("$datetime" in value) return make.date(value.$datetime);
  if ("$call" in value) return make.call(inner(value.$call));
  if ("$map" in value) return make.map(value.$map.map(([key, part]) => [key, inner(part)]));
  return make.object(Object.entries(value).map(([key, part]) => [key, inner(part)]));
}

const AS_DATA = {
  list: (items) => items,
  scalar: (value) => value,
  float,
  date: (text) => new Date(text),
  call: (result) => () => result,
  map: (pairs) => new Map(pairs),
};

/** Renders a case. Gives `complete` if it met no undefined value, `tolerant` if it met one and did not mind, or nothing. */
export function outcomeOf(environment, test, { markup, isLenient }) {
  // Django and Nunjucks have no class for an undefined value, so their data notes each name that it lacks.
  const written = new Set(
    [test.template, ...Object.values(test.templates ?? {})].join(" ").replace(NO_DATA, "").match(/\w+/g),
  );
  const noting = (trap) => (target, key) => {
    hasMissed ||= written.has(key) && !(key in target) && !environment.globals.has(key);
    return Reflect[trap](target, key);
  };
  const traps = Object.fromEntries(["get", "has", "getOwnPropertyDescriptor"].map((trap) => [trap, noting(trap)]));
  const object = (pairs) => (isLenient ? new Proxy(Object.fromEntries(pairs), traps) : Object.fromEntries(pairs));
  hasMissed = false;
  try {
    const text = environment
      .fromString(test.template)
      .render(decode(test.context ?? {}, { ...AS_DATA, markup, object }));
    if (text.toLowerCase().includes(INVALID)) return undefined;
    return hasMissed ? "tolerant" : "complete";
  } catch {
    return undefined;
  }
}

/** Those that do not fail on purpose, by language. */
export function casesIn(folders) {
  const byLanguage = new Map();
  for (const path of folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))) {
    for (const test of readFileSync(path, "utf8").trimEnd().split("\n").map(JSON.parse)) {
      const id = test.preset in LANGUAGES ? test.preset : "jinja";
      if (!byLanguage.has(id)) byLanguage.set(id, []);
      if (!test.error) byLanguage.get(id).push(test);
    }
  }
  if (byLanguage.size === 0) throw new Error("name one or more folders of cases");
  return byLanguage;
}
