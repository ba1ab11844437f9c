import type { Variables } from "../../core/runtime/template.ts";
import { JinjaTemplate } from "./compiled-template.ts";
import { Environment } from "./environment.ts";
import type { EnvironmentOptions } from "./options.ts";

const MAX_SHARED_ENVIRONMENTS = 10;

/** The most recently made first. */
const shared: Environment[] = [];

function isSameOption(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Calls with equal options share an environment, and so its cache. */
function environmentFor(options: EnvironmentOptions = {}): Environment {
  // These are read once, so the same object may hold other values by the next call.
  if (options.globals || options.policies) return new Environment(options);
  const names = Object.keys(options) as (keyof EnvironmentOptions)[];
  let environment = shared.find(
    (known) =>
      Object.keys(known.options).length === names.length &&
      names.every((name) => name in known.options && isSameOption(known.options[name], options[name])),
  );
  if (!environment) {
    environment = new Environment(options.extensions ? { ...options, extensions: [...options.extensions] } : options);
    shared.unshift(environment);
    shared.splice(MAX_SHARED_ENVIRONMENTS);
  }
  return environment;
}

/** A template that is ready to render. Environments make them; `new Template(source, options)` makes one without. */
export class Template<Shape extends object = object> extends JinjaTemplate<Shape, Environment> {
  constructor(source: string, options?: EnvironmentOptions) {
    super(environmentFor(options).fromString(source).parts);
  }

  /** An environment's templates are of the base class, which precompiled templates use without the compiler. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must not claim every template
    return Function.prototype[Symbol.hasInstance].call(this === Template ? JinjaTemplate : this, value);
  }
}

/**
 * Renders a template given as text. The same text and options are compiled only once.
 *
 * @example
 * renderString("{{ 7 / 2 }} {{ name|upper }}", { name: "Ada" }); // "3.5 ADA"
 */
export function renderString(source: string, variables?: Variables<object>, options?: EnvironmentOptions): string {
  return environmentFor(options).fromString(source).render(variables);
}
