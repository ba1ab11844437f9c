import { fail, TemplateError, TemplateRuntimeError, UndefinedError } from "../../../core/errors/errors.ts";
import { DictView, dictEntries } from "../../../core/values/dict.ts";
import { itemsOf, Pipeline } from "../../../core/values/iteration.ts";
import { isMapping, type PlainObject } from "../../../core/values/kinds.ts";
import { Range } from "../../../core/values/range.ts";
import { likeSequence } from "../../../core/values/tuple.ts";
import { asUndefined, isUndefined, StrictChainableUndefined, StrictUndefined } from "../../../core/values/undefined.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import type { SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import { toText } from "../../../python/text.ts";
import { type Entry, mappingOf } from "../../data/mappings.ts";
import { MAX_TEMPLATES, Recent } from "../algorithms/recent.ts";
import { allPassingMissing } from "../templating/missing.ts";
import { withEndingOf } from "../templating/newlines.ts";
import { isEncrypted, isUnsafe } from "../templating/tags.ts";
import { filtered, mapTree } from "../templating/tree.ts";
import { isLazyMapping, lazyMapping } from "./lazy-mapping.ts";

type Evaluate = (scope: PlainObject) => unknown;

/** The filters through which a value leaves its template, and that stop a call of one of Ansible's functions. */
const [KEEP, REQUIRE] = ["(keep)", "(require)"];
const ANSIBLE_FUNCTIONS = ["lookup", "query", "q", "now"];

/** Resolves variables whose values are templates, each when it is first read. */
export class Templating {
  readonly #environment: Environment;
  readonly #syntax: SyntaxOptions;
  readonly #evaluators = new Recent<Evaluate>(MAX_TEMPLATES);
  /** The variables that are being resolved, outermost first. */
  readonly #open: { readonly scope: PlainObject; readonly name: string }[] = [];
  /** What the running template has printed. */
  #kept: { readonly value: unknown; readonly text: string }[] = [];

  constructor(environment: Environment, syntax: SyntaxOptions) {
    // What Ansible lets pass in a variable must not make it undefined here, where a `default` would hide that.
    const isStrict = environment.undefined === StrictUndefined || environment.undefined === StrictChainableUndefined;
    this.#environment = environment.overlay(isStrict ? { undefined: StrictChainableUndefined } : {});
    if (isStrict) this.#environment.addBuiltins("filter", allPassingMissing(environment.runtime.filters));
    this.#syntax = syntax;
    const keep = (given: unknown): string => {
      const value = this.#copy(given, (leaf) => this.#settled(leaf));
      const text = toText(value);
      this.#kept.push({ value, text });
      return text;
    };
    const require = (callee: unknown): unknown =>
      isUndefined(callee) ? fail(`'${callee?.name}' is a function of Ansible's, which needs --as-ansible`) : callee;
    this.#environment.addBuiltins("filter", { [KEEP]: { run: keep }, [REQUIRE]: { run: require } });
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
      if (error instanceof UndefinedError) return new StrictChainableUndefined({ name, hint: reason });
      throw new TemplateRuntimeError(reason, { cause: error });
    } finally {
      this.#open.pop();
    }
  }

  /** Without a scope, text stays as it is. */
  #resolve(value: unknown, scope: PlainObject | undefined): unknown {
    return this.#copy(value, (leaf) => {
      if (isUnsafe(leaf)) return this.#resolve(leaf.__ansible_unsafe, undefined);
      if (isEncrypted(leaf)) fail("a value is encrypted with ansible-vault (give it with -D, or use --as-ansible)");
      return scope && typeof leaf === "string" && this.#isTemplate(leaf) ? this.#evaluator(leaf)(scope) : leaf;
    });
  }

  #copy(value: unknown, copyLeaf: (leaf: unknown) => unknown): unknown {
    if (Array.isArray(value))
      return likeSequence(
        value,
        value.map((item) => this.#copy(item, copyLeaf)),
      );
    if (!isMapping(value) || isLazyMapping(value) || isUnsafe(value) || isEncrypted(value)) return copyLeaf(value);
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
    return this.#evaluators.get(text, () => this.#compile(text));
  }

  /** A text whose only output is one value gives that value, of whatever type. */
  #compile(text: string): Evaluate {
    const parsed = this.#environment.frontEnd.parse({ text });
    const tree = mapTree(parsed.tree, (node, ancestors) => {
      if (node.type === "Call" && node.callee.type === "Name" && ANSIBLE_FUNCTIONS.includes(node.callee.name)) {
        return { ...node, callee: filtered(node.callee, REQUIRE) };
      }
      const isOwn = node.type === "Output" && ancestors.every(({ type }) => ["If", "For", "With"].includes(type));
      return isOwn ? { ...node, value: filtered(node.value, KEEP) } : node;
    });
    const template = this.#environment.fromParsed({ ...parsed, tree });
    return (scope) => {
      const outer = this.#kept;
      this.#kept = [];
      try {
        const output = withEndingOf(text, template.render(scope));
        const [lone, other] = this.#kept;
        const isLone = lone && !other && typeof lone.value !== "string" && output.replace(/\n$/, "") === lone.text;
        return isLone ? lone.value : output;
      } finally {
        this.#kept = outer;
      }
    };
  }
}

/** Names its variables itself, and needs no word on where it arose. */
class CircleError extends TemplateRuntimeError {}
