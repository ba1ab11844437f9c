import { type Entry, mappingOf } from "../../data/mappings.ts";
import { fail, TemplateError, TemplateRuntimeError, UndefinedError } from "../../errors/errors.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import type { SyntaxOptions } from "../../languages/jinja/syntax/options.ts";
import { DictView, dictEntries } from "../../values/dict.ts";
import { itemsOf, Pipeline } from "../../values/iteration.ts";
import { isMapping, type PlainObject } from "../../values/kinds.ts";
import { Range } from "../../values/range.ts";
import { likeSequence } from "../../values/tuple.ts";
import { asUndefined, isUndefined, StrictUndefined } from "../../values/undefined.ts";
import { withEndingOf } from "../newlines.ts";
import { isLazyMapping, lazyMapping } from "./lazy-mapping.ts";

/** A value under `!unsafe`, in which no text is a template. */
export class Unsafe {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** A value under `!vault`. */
export class Encrypted {}

type Evaluate = (scope: PlainObject) => unknown;

/** The filter through which the value of a lone expression leaves its template. */
const KEEP = "_keep_inventory_value";

/** Resolves variables whose values are templates, each when it is first read. */
export class Templating {
  readonly #environment: Environment;
  readonly #syntax: SyntaxOptions;
  readonly #evaluators = new Map<string, Evaluate>();
  /** The variables that are being resolved, outermost first. */
  readonly #open: { readonly scope: PlainObject; readonly name: string }[] = [];
  #kept: unknown;

  constructor(environment: Environment, syntax: SyntaxOptions) {
    this.#environment = environment;
    this.#syntax = syntax;
    const run = (value: unknown): string => {
      this.#kept = this.#copy(value, (leaf) => this.#settled(leaf));
      return "";
    };
    environment.addBuiltins("filter", { [KEEP]: { run } });
  }

  /** Variables that can refer to one another. Lists and dicts are copies, so a template may change them. */
  scope(variables: Iterable<readonly [string, unknown]>): PlainObject {
    const scope: PlainObject = lazyMapping(variables, (value, name) => this.#variable(scope, name, value)).object;
    return scope;
  }

  #variable(scope: PlainObject, name: string, value: unknown): unknown {
    const start = this.#open.findIndex((open) => open.scope === scope && open.name === name);
    if (start >= 0) {
      const circle = [...this.#open.slice(start).map((open) => open.name), name].join(" → ");
      throw new CircleError(`the variables refer to one another in a circle: ${circle}`);
    }
    this.#open.push({ scope, name });
    try {
      return this.#resolve(value, scope);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      if (error instanceof CircleError) throw new CircleError(error.reason);
      const reason = `${error.reason}, in the value of '${name}'`;
      // As in Ansible, a variable that needs an undefined one is itself undefined, and `default` can stand in.
      if (error instanceof UndefinedError) return new StrictUndefined({ name, hint: reason });
      throw new TemplateRuntimeError(reason, { cause: error });
    } finally {
      this.#open.pop();
    }
  }

  /** Without a scope, text stays as it is. */
  #resolve(value: unknown, scope: PlainObject | undefined): unknown {
    return this.#copy(value, (leaf) => {
      if (leaf instanceof Unsafe) return this.#resolve(leaf.value, undefined);
      if (leaf instanceof Encrypted) fail("a value is encrypted with ansible-vault (give it with -D)");
      return scope && typeof leaf === "string" && this.#isTemplate(leaf) ? this.#evaluator(leaf)(scope) : leaf;
    });
  }

  #copy(value: unknown, copyLeaf: (leaf: unknown) => unknown): unknown {
    if (Array.isArray(value))
      return likeSequence(
        value,
        value.map((item) => this.#copy(item, copyLeaf)),
      );
    if (!isMapping(value) || isLazyMapping(value)) return copyLeaf(value);
    return mappingOf(dictEntries(value).map(([key, item]): Entry => [key, this.#copy(item, copyLeaf)]));
  }

  /** What can be walked only once, or only in its render, becomes a list. */
  #settled(value: unknown): unknown {
    if (isUndefined(value) && asUndefined(value) instanceof StrictUndefined) asUndefined(value).fail();
    const isLazy = value instanceof Pipeline || value instanceof Range || value instanceof DictView;
    return isLazy ? this.#copy(itemsOf(value), (item) => this.#settled(item)) : value;
  }

  #isTemplate(text: string): boolean {
    const { variableStartString, blockStartString, commentStartString } = this.#syntax;
    return text.includes(variableStartString) || text.includes(blockStartString) || text.includes(commentStartString);
  }

  #evaluator(text: string): Evaluate {
    const evaluate = this.#evaluators.get(text) ?? this.#compile(text);
    this.#evaluators.set(text, evaluate);
    return evaluate;
  }

  /** A text that is one expression and nothing else gives that expression's value, of whatever type. */
  #compile(text: string): Evaluate {
    const { variableStartString: start, variableEndString: end } = this.#syntax;
    const { body } = this.#environment.parse(text);
    const bare = text.replace(/\n$/, "");
    const tags = body.filter((node) => node.type !== "Text");
    const isLone = tags.length === 1 && tags[0]?.type === "Output" && bare.startsWith(start) && bare.endsWith(end);
    if (!isLone || body.length > (bare === text ? 1 : 2)) {
      const template = this.#environment.fromString(text);
      return (scope) => withEndingOf(text, template.render(scope));
    }
    const expression = bare.slice(start.length, -end.length).replace(/^[-+]|-$/g, "");
    const template = this.#environment.fromString(`${start} (${expression}) | ${KEEP} ${end}`);
    return (scope) => {
      template.render(scope);
      const value = this.#kept;
      return typeof value === "string" ? value + text.slice(bare.length) : value;
    };
  }
}

/** Names its variables itself, and needs no word on where it arose. */
class CircleError extends TemplateRuntimeError {}
