import { requireFunction } from "../../core/engine/functions.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import type { ApplicationFunction } from "../../core/values/application.ts";

/** The variables of a running template, as the application's tags see them. */
export interface TagContext {
  readonly autoescape: boolean;
  /** The language that is in force, such as `en-us`. */
  readonly language: string;
  get(name: string): unknown;
  has(name: string): boolean;
  /** Binds a name in the innermost level, as `as name` does. */
  set(name: string, value: unknown): void;
  /** A context with one more level, which holds these variables. This one stays as it is. */
  with(variables: Readonly<Record<string, unknown>>): TagContext;
  /** All the variables in one object. */
  flatten(): Record<string, unknown>;
}

/** One tag, variable, comment or run of text in a template's source. */
export interface TagToken {
  readonly kind: "text" | "variable" | "tag" | "comment";
  /** The text between the delimiters. */
  readonly contents: string;
  /** The words of `contents`, with quoted strings kept whole. */
  splitContents(): string[];
}

/** A parsed tag or body, to be rendered. The result is a promise only in an async render that had to wait. */
export interface TagNode {
  render(context: TagContext): string | PromiseLike<string>;
}

/** A variable or literal with its filters, as `compileFilter` gives it. */
export interface FilterExpression {
  /** The value, or in an async render perhaps a promise of it. */
  resolve(context: TagContext): unknown;
}

/** The parser, as a raw tag sees it. */
export interface TagParser {
  /** Parses up to one of these tags, and leaves that to be taken by `nextToken` or `deleteFirstToken`. */
  parse(until?: readonly string[]): TagNode;
  compileFilter(text: string): FilterExpression;
  nextToken(): TagToken;
  deleteFirstToken(): void;
  skipPast(endTag: string): void;
}

export type FilterArgument = "none" | "optional" | "required";

/** The options of `Library.filter`. */
export interface FilterOptions {
  /** The filter adds no HTML, so safe text stays safe. */
  readonly isSafe?: boolean | undefined;
  /** The function gets a third parameter, which says whether autoescaping is on. */
  readonly needsAutoescape?: boolean | undefined;
  /** A `Date` is first moved to the current time zone, so that the filter `date` and its like show it there. */
  readonly expectsLocaltime?: boolean | undefined;
  /** Checked when a template is parsed. `"optional"` by default. */
  readonly argument?: FilterArgument | undefined;
}

/** The options of `simpleTag`. */
export interface TagOptions {
  /** The function gets a `TagContext` first. */
  readonly takesContext?: boolean | undefined;
  /**
   * The names that keywords bind to, each with a `?` if it is optional. Calls are then checked when a template is
   * parsed. Without it, any keywords come as one object after the other arguments.
   */
  readonly params?: readonly string[] | undefined;
}

/** The options of `simpleBlockTag`. */
export interface BlockTagOptions extends TagOptions {
  /** `end` and the tag's name by default. */
  readonly endName?: string | undefined;
}

/** The options of `inclusionTag`. */
export interface InclusionTagOptions extends TagOptions {
  /** The template that is rendered with the function's result, or a list of which the first that exists is taken. */
  readonly template: string | readonly string[];
}

/** @internal */
export interface FilterDefinition extends FilterOptions {
  readonly fn: ApplicationFunction;
  readonly argument: FilterArgument;
}

/** @internal */
export interface FunctionTag {
  readonly kind: "simple" | "block" | "inclusion";
  readonly fn: ApplicationFunction;
  readonly takesContext: boolean;
  readonly params: readonly string[] | undefined;
  readonly endName?: string;
  readonly template?: string | readonly string[];
}

/** @internal */
export interface RawTagDefinition {
  readonly kind: "raw";
  readonly compile: (parser: TagParser, token: TagToken) => TagNode;
}

/** @internal */
export type TagDefinition = FunctionTag | RawTagDefinition;

/**
 * What the option `builtins` is called among the libraries. No `{% load %}` can spell it.
 * @internal
 */
export const BUILTINS_ID = "the builtins";

/**
 * The application's filters and tags, for `{% load %}` or as built-ins. Fill it before an environment gets it.
 *
 * @example
 * new Library().filter("shout", (text) => `${text}!`).simpleTag("year", () => 2026);
 */
export class Library {
  /** @internal */
  readonly filters = new Map<string, FilterDefinition>();
  /** @internal */
  readonly tags = new Map<string, TagDefinition>();

  /** The function gets the value, and the argument if there is one. */
  filter<Value = string>(
    name: string,
    fn: (value: Value, ...args: never[]) => unknown,
    options: FilterOptions = {},
  ): this {
    const known = ["isSafe", "needsAutoescape", "expectsLocaltime", "argument"];
    checkOptionNames(options, { owner: `the filter '${name}'`, known });
    const { argument = "optional" } = options;
    if (!["none", "optional", "required"].includes(argument)) {
      throw new TypeError('argument must be "none", "optional" or "required"');
    }
    this.filters.set(name, { ...options, argument, fn: requireFunction(name, fn) });
    return this;
  }

  /** `{% name arguments [as variable] %}` prints the function's result. */
  simpleTag(name: string, fn: ApplicationFunction, options: TagOptions = {}): this {
    return this.#functionTag(name, fn, options, { kind: "simple" });
  }

  /** Like `simpleTag`, with a body. The function gets its output before the arguments. */
  simpleBlockTag(name: string, fn: ApplicationFunction, options: BlockTagOptions = {}): this {
    return this.#functionTag(name, fn, options, { kind: "block", endName: options.endName ?? `end${name}` });
  }

  /** Renders a template with the variables that the function gives. */
  inclusionTag(name: string, fn: ApplicationFunction, options: InclusionTagOptions): this {
    if (!options?.template) throw new TypeError(`the inclusion tag '${name}' needs the option 'template'`);
    return this.#functionTag(name, fn, options, { kind: "inclusion", template: options.template });
  }

  /** A tag with a syntax of its own. `compile` may run several times for one use, and must do the same each time. */
  tag(name: string, compile: (parser: TagParser, token: TagToken) => TagNode): this {
    requireFunction(name, compile);
    this.tags.set(name, { kind: "raw", compile });
    return this;
  }

  #functionTag(
    name: string,
    fn: ApplicationFunction,
    options: TagOptions,
    { kind, ...own }: Pick<FunctionTag, "kind" | "endName" | "template">,
  ): this {
    checkOptionNames(options, { owner: `the tag '${name}'`, known: ["takesContext", "params", ...Object.keys(own)] });
    const { takesContext = false, params } = options;
    this.tags.set(name, { kind, ...own, fn: requireFunction(name, fn), takesContext, params });
    return this;
  }
}
