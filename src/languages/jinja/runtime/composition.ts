import { fail, TemplateLimitError } from "../../../core/errors/errors.ts";
import { type Part, rootPart } from "../../../core/runtime/parts.ts";
import type { Link, RunnableTemplate } from "../../../core/runtime/program.ts";
import {
  firstTemplate,
  ifNotFound,
  loaderOfMentioned,
  loadMentioned,
  oneTemplate,
} from "../../../core/runtime/selection.ts";
import { TemplateValue } from "../../../core/runtime/template-value.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after, isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { renderState } from "../../../core/values/render.ts";
import { isUndefined } from "../../../core/values/undefined.ts";
import { isTruthy } from "../../../python/truth.ts";
import { Context } from "./context.ts";
import { evaluateModule, type Module } from "./module.ts";

/** How one template reaches another: `extends`, `include` and `import`. `from` is the template that holds the tag. */

/** Only a cycle comes near this. */
const MAX_ANCESTORS = 200;

function reach(from: RunnableTemplate, wanted: unknown): MaybePromise<RunnableTemplate> {
  return typeof wanted === "string" ? loadMentioned(from, wanted) : oneTemplate(wanted, (name) => reach(from, name));
}

function reachAny(from: RunnableTemplate, wanted: unknown): MaybePromise<RunnableTemplate> {
  if (isStr(wanted) || isUndefined(wanted) || wanted instanceof TemplateValue) return reach(from, wanted);
  return firstTemplate(isTruthy(wanted) ? itemsOf(wanted) : [], (name) => reach(from, name));
}

/** Adds the parent to the lineage, and gives the part to run once the child's top level has ended. */
export function extend(
  context: Context,
  from: RunnableTemplate,
  wanted: unknown,
  earlier: unknown,
): MaybePromise<Part> {
  if (earlier) fail("the template extends more than one parent");
  return after(reach(from, wanted), (parent) => {
    if (context.lineage.push(parent) > MAX_ANCESTORS) {
      throw new TemplateLimitError(`recursion is too deep: '${parent.name}' is its own ancestor`);
    }
    return rootPart(context, parent);
  });
}

/** `names` is `null` for a template that gets no context. */
function contextFor(
  template: RunnableTemplate,
  outer: Context,
  names: readonly string[] | null,
  values: readonly unknown[],
): Context {
  if (names === null) return new Context(template, outer.resumable, undefined);
  return new Context(template, outer.resumable, undefined, outer, names, values);
}

/** Gives `undefined` for a missing template that is to be ignored. */
export function include(
  context: Context,
  from: RunnableTemplate,
  wanted: unknown,
  ignoreMissing: boolean,
  names: readonly string[] | null,
  values: readonly unknown[],
): MaybePromise<Part | undefined> {
  const found = ignoreMissing ? reachIfAny(from, wanted) : reachAny(from, wanted);
  if (!isThenable(found)) return found && rootPart(contextFor(found, context, names, values));
  return after(found, (template) => template && rootPart(contextFor(template, context, names, values)));
}

/** The usual `include`: of a constant name, with the context. */
export function linkInclude(
  { template: from }: Link,
  name: string,
): (context: Context, names: readonly string[], values: readonly unknown[]) => MaybePromise<Part> {
  const load = loaderOfMentioned(from, name);
  return (context, names, values) => {
    const found = load();
    if (found instanceof TemplateValue) return rootPart(contextFor(found, context, names, values));
    return after(found, (template) => rootPart(contextFor(template, context, names, values)));
  };
}

function reachIfAny(from: RunnableTemplate, wanted: unknown): MaybePromise<RunnableTemplate | undefined> {
  return ifNotFound<RunnableTemplate | undefined>(
    () => reachAny(from, wanted),
    () => undefined,
  );
}

export function importModule(
  context: Context,
  from: RunnableTemplate,
  wanted: unknown,
  names: readonly string[] | null,
  values: readonly unknown[],
): MaybePromise<Module> {
  return after(reach(from, wanted), (template) => {
    if (names) return evaluateModule(contextFor(template, context.frozen(), names, values));
    const { globals } = context.template;
    if (globals) return evaluateModule(new Context(template, context.resumable, globals));
    return sharedModule(template, context.resumable);
  });
}

/** A template imported without context runs once: once for all if it holds no state, and otherwise once a render. */
function sharedModule(template: RunnableTemplate, resumable: boolean): MaybePromise<Module> {
  const program = template.program(resumable);
  // A module that lasts is made again once its template has been compiled, so that its macros are too.
  const [cache, key] = template.code.outline.isStateless ? [statelessModules, program.root] : [renderState(), program];
  const known = cache.get(key) as Module | undefined;
  if (known) return known;
  return after(evaluateModule(new Context(template, resumable, undefined)), (module) => {
    cache.set(key, module);
    return module;
  });
}

const statelessModules = /* @__PURE__ */ new WeakMap<object, unknown>();
