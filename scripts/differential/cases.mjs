import {
  ChainableUndefined,
  DebugUndefined,
  DictLoader,
  Environment,
  float,
  Markup,
  SecurityError,
  StrictUndefined,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
  timedelta,
  timezone,
  Undefined,
  UndefinedError,
} from "jingu";
import { ImmutableSandboxedEnvironment, SandboxedEnvironment } from "jingu/sandbox";

/**
 * A case is one JSON object: `template`, and optionally `context`, `templates` (sources by name) and `options` (those
 * of `Environment`, with `undefined` as the name of a class and `sandbox` as "sandboxed" or "immutable").
 * scripts/oracle.py adds Python Jinja2's answer: `output`, or `error` (the name of our class) and for syntax `line`.
 * In a context, `{"$markup": "…"}`, `{"$float": "1.0"}`, `{"$int": "…"}` and `{"$map": [[key, value]]}` stand for what
 * JSON cannot hold, as do `{"$date": "…"}` and `{"$import": "timedelta"}`.
 */

const TAGGED = {
  $markup: (text) => new Markup(text),
  $float: (text) => float(Number(String(text).replace("inf", "Infinity"))),
  $int: (text) => BigInt(text),
  $map: (pairs) => new Map(pairs),
  $date: (text) => new Date(text),
  $import: (name) => ({ timedelta, timezone })[name],
};

function revive(_key, value) {
  const tag = value && typeof value === "object" ? Object.keys(value)[0] : undefined;
  return Object.hasOwn(TAGGED, tag) ? TAGGED[tag](value[tag]) : value;
}

export async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return all;
}

export const BACKENDS = ["compiler", "interpreter"];

/** Each gives a promise of the whole text. */
export const MODES = {
  render: async (template, context) => template.render(context),
  generate: async (template, context) => [...template.generate(context)].join(""),
  renderAsync: (template, context) => template.renderAsync(context),
  generateAsync: async (template, context) => (await collect(template.generateAsync(context))).join(""),
};

/** Each pair of a back end and a mode. */
export const WAYS = BACKENDS.flatMap((backend) => Object.keys(MODES).map((mode) => [backend, mode]));

const UNDEFINED_KINDS = { Undefined, ChainableUndefined, DebugUndefined, StrictUndefined };

function environmentFor({ options: { sandbox, ...options } = {}, templates = {} }, backend) {
  const kind = { sandboxed: SandboxedEnvironment, immutable: ImmutableSandboxedEnvironment }[sandbox];
  const loader = new DictLoader(templates);
  return new (kind ?? Environment)({
    autoescape: false,
    ...options,
    undefined: UNDEFINED_KINDS[options.undefined],
    loader,
    backend,
  });
}

/** Each class stands before those that it extends. */
const ERRORS = { TemplateSyntaxError, TemplateNotFound, UndefinedError, SecurityError, TemplateRuntimeError };

/** Jingu's answer, in the form of `expectedOf`. `adapt` may hand the context over in another form. */
export function answerOf(testCase, backend, mode, adapt) {
  return answerIn(() => environmentFor(testCase, backend), testCase, mode, adapt);
}

export async function answerIn(createEnvironment, testCase, mode, adapt = (context) => context) {
  try {
    const context = adapt(JSON.parse(JSON.stringify(testCase.context ?? {}), revive));
    return { output: await MODES[mode](createEnvironment().fromString(testCase.template), context) };
  } catch (thrown) {
    const error = Object.keys(ERRORS).find((name) => thrown instanceof ERRORS[name]) ?? String(thrown);
    return error === "TemplateSyntaxError" ? { error, line: thrown.lineno } : { error };
  }
}

export function expectedOf({ output, error, line }) {
  if (error === undefined) return { output };
  return line === undefined ? { error } : { error, line };
}
