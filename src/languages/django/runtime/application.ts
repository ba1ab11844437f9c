import { fail } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import { type Part, rootPart } from "../../../core/runtime/parts.ts";
import type { Link } from "../../../core/runtime/program.ts";
import { toApplication } from "../../../core/values/application.ts";
import { NOWHERE } from "../../../core/values/builtin.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { Markup } from "../../../core/values/markup.ts";
import { admit, after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active, type Render, within } from "../../../core/values/render.ts";
import { bindArguments, signatureOf } from "../../../core/values/signature.ts";
import type { Filter } from "../filters/filter.ts";
import { localTime } from "../formats/zones.ts";
import type { FilterDefinition, FunctionTag, TagContext, TagDefinition } from "../library.ts";
import { linkTemplate, loadIncluded } from "./composition.ts";
import type { RunningTemplate } from "./context.ts";
import { Context, find, languageOf, NO_NAMES, namesIn, newRun, pushLevel, setName } from "./context.ts";
import { Literal, markSafe } from "./text.ts";

/** The crossing to the application's filters and tags. */

/** A literal becomes a string, since `===` and `typeof` would not take it for one. Other safe text stays `Markup`. */
export function plain(value: unknown): unknown {
  return value instanceof Literal ? value.toString() : toApplication(value, NOWHERE);
}

/** A literal that the application hands back unchanged is safe again. */
function restored(result: unknown, given: readonly unknown[]): unknown {
  if (typeof result !== "string") return result ?? null;
  return given.find((value) => value instanceof Literal && value.toString() === result) ?? result;
}

function missing(kind: string, id: string): never {
  const dot = id.lastIndexOf(".");
  fail(`the environment has no ${kind} '${id.slice(dot + 1)}'${dot < 0 ? "" : ` in '${id.slice(0, dot)}'`}`);
}

export function linkFilter(link: Link, id: string): Filter["run"] {
  const definition = linkTemplate(link).settings.find("filters", id);
  if (definition) return applicationFilter(definition);
  return (link.runtime.filters.get(id) as Filter | undefined)?.run ?? (() => missing("filter", id));
}

function applicationFilter({ fn, isSafe, needsAutoescape, expectsLocaltime }: FilterDefinition): Filter["run"] {
  return (value, argument, context) => {
    const staysSafe = isSafe && value instanceof Markup;
    let input = expectsLocaltime && isDate(value) ? localTime(value, context) : value;
    if (staysSafe && !needsAutoescape) input = value.toString();
    const args = [needsAutoescape && input instanceof Markup ? input : plain(input)];
    if (argument !== undefined || needsAutoescape) args.push(plain(argument));
    if (needsAutoescape) args.push(context.session.autoescape);
    return after(admit(Reflect.apply(fn, undefined, args)), (result) =>
      staysSafe ? markSafe(result) : restored(result, [value, argument]),
    );
  };
}

/** The application may use it after an `await`, when another render is the active one. */
export class ContextView implements TagContext {
  readonly context: Context;
  readonly render: Render;

  constructor(context: Context, render = active) {
    this.context = context;
    this.render = render;
  }

  get autoescape(): boolean {
    return this.context.session.autoescape;
  }

  get language(): string {
    return within(this.render, () => languageOf(this.context));
  }

  get(name: string): unknown {
    return within(this.render, () => plain(find(this.context, name)));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, value: unknown): void {
    setName(this.context, name, value);
  }

  with(variables: Readonly<Record<string, unknown>>): TagContext {
    return new ContextView(pushLevel(this.context, Object.keys(variables), Object.values(variables)), this.render);
  }

  flatten(): Record<string, unknown> {
    return Object.fromEntries(namesIn(this.context).map((name) => [name, this.get(name)]));
  }
}

export function tagDefinition(owner: RunningTemplate, id: string): TagDefinition {
  return owner.settings.find("tags", id) ?? missing("tag", id);
}

/** The last `keywords.length` of the values are keyword arguments. */
function argumentsOf(id: string, { params }: FunctionTag, values: unknown[], keywords: readonly string[]): unknown[] {
  if (params) return bindArguments(id, signatureOf(params), values, keywords);
  if (keywords.length === 0) return values;
  const named = values.splice(-keywords.length);
  return [...values, Object.fromEntries(keywords.map((keyword, index) => [keyword, named[index]]))];
}

/** The function gives the tag's value, or for an inclusion tag the part to run. */
export function linkTag(
  link: Link,
  id: string,
  keywords: readonly string[],
): (context: Context, values: readonly unknown[], content: string | undefined) => unknown {
  const owner = linkTemplate(link);
  const tag = tagDefinition(owner, id) as FunctionTag;
  return (context, values, content) => {
    const args = argumentsOf(id, tag, values.map(plain), keywords);
    if (content !== undefined) args.unshift(new Markup(content));
    if (tag.takesContext) args.unshift(new ContextView(context));
    return after(admit(Reflect.apply(tag.fn, undefined, args)), (result) =>
      tag.kind === "inclusion" ? inclusionPart(context, owner, tag, result, values) : restored(result, values),
    );
  };
}

/** The template sees only the function's result, and the token that its forms need. */
function inclusionPart(
  outer: Context,
  owner: RunningTemplate,
  tag: FunctionTag,
  result: unknown,
  given: readonly unknown[],
): MaybePromise<Part> {
  const variables = result instanceof ContextView ? result.flatten() : (result ?? {});
  if (!isMapping(variables)) failType("an object of variables from an inclusion tag", variables);
  const data = new Map(dictEntries(variables).map(([name, value]) => [name, value && restored(value, given)]));
  const own = data.get("csrf_token");
  const token = (): unknown => find(outer, "csrf_token") ?? own;
  // In a view, the look-up alone would keep the fragment around this tag out of the cache.
  if (active.options?.renderGlobals) Object.defineProperty(data, "csrf_token", { get: token });
  else if (token() !== undefined) data.set("csrf_token", token());
  return after(loadIncluded(owner, tag.template), (template) =>
    rootPart(new Context(outer.session, newRun(template), outer.resumable, undefined, NO_NAMES, [], data), template),
  );
}
