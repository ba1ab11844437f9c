import { fail, TemplateNotFound } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { placed } from "../../../core/runtime/cut.ts";
import { type Part, partValue, rootPart } from "../../../core/runtime/parts.ts";
import type { Body, Link } from "../../../core/runtime/program.ts";
import { firstTemplate } from "../../../core/runtime/selection.ts";
import { TemplateValue } from "../../../core/runtime/template-value.ts";
import { underRulesOf } from "../../../core/runtime/visiting.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import { after, isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { DjangoTemplate } from "../template.ts";
import { forgiveMissing } from "./conditions.ts";
import type { RunningTemplate } from "./context.ts";
import { Context, newRun } from "./context.ts";
import { read } from "./lookups.ts";
import { isRelative, relativeNameProblem, splitPartial } from "./names.ts";

/** Includes, inheritance and partials. */

export function linkTemplate({ template }: Link): DjangoTemplate {
  return template as DjangoTemplate;
}

/** The name that `from` means by one that may be relative. */
function resolved({ runtime, name: parent }: RunningTemplate, name: string): string {
  const problem = relativeNameProblem(name, parent);
  if (problem) fail(problem);
  return isRelative(name) ? runtime.joinPath(name, (parent as string).replace(/^(\.?\/)+/, "")) : name;
}

function loadNamed(from: RunningTemplate, name: string): MaybePromise<DjangoTemplate> {
  const [path, partial] = splitPartial(resolved(from, name));
  return after(from.runtime.load(path), (template) => requireDjango(template).select(partial));
}

function requireDjango(template: unknown): DjangoTemplate {
  return template instanceof DjangoTemplate ? template : fail("a Django template can use only other Django templates");
}

export function loadIncluded(from: RunningTemplate, wanted: unknown): MaybePromise<DjangoTemplate> {
  if (wanted instanceof TemplateValue) return requireDjango(wanted);
  if (!isTruthy(wanted)) throw new TemplateNotFound("", [], "the name of the template to include is missing or empty");
  if (isStr(wanted)) return loadNamed(from, wanted.toString());
  return after(
    firstTemplate(itemsOf(wanted), (name) => loadNamed(from, name)),
    requireDjango,
  );
}

/**
 * Only a name that is written in the tag can be relative. A template that is already in the lineage gives way to the
 * next of its name, which it hides in the loader.
 */
export function loadParent(
  context: Context,
  from: RunningTemplate,
  wanted: unknown,
  isWritten: boolean,
): MaybePromise<DjangoTemplate> {
  const { lineage } = context;
  if (wanted instanceof TemplateValue)
    return lineage.includes(requireDjango(wanted)) ? fail("a template extends itself") : requireDjango(wanted);
  if (!isStr(wanted) || wanted.length === 0) fail(`'extends' needs the name of a template, and got ${repr(wanted)}`);
  return after(from.runtime.load(isWritten ? resolved(from, wanted.toString()) : wanted.toString()), (found) => {
    const parent = requireDjango(found);
    let depth = 0;
    for (const { name } of lineage) if (name === parent.name) depth++;
    return depth === 0 ? parent : parent.hidden(depth);
  });
}

/** Loads for one `include`, which in a loop asks for the same name many times. */
export function linkLoader(link: Link): (wanted: unknown) => unknown {
  const from = linkTemplate(link);
  let last: { readonly serial: number; readonly name: string; readonly template: DjangoTemplate } | undefined;
  return (wanted) => {
    if (last && last.serial === active.serial && last.name === wanted) return last.template;
    const template = loadIncluded(from, wanted);
    if (typeof wanted === "string" && !isThenable(template)) last = { serial: active.serial, name: wanted, template };
    return template;
  };
}

export function includedPart(
  outer: Context,
  template: DjangoTemplate,
  names: readonly string[],
  values: unknown[],
  isIsolated: boolean,
): Part {
  const below = isIsolated ? undefined : outer;
  return rootPart(new Context(outer.session, newRun(template), outer.resumable, below, names, values), template);
}

export function parentPart(context: Context, parent: RunningTemplate): Part {
  context.lineage.push(parent);
  return rootPart(context, parent);
}

/** One of a template's procedures other than its top level. */
export function procedurePart(context: Context, template: RunningTemplate, key: string): Part {
  const { resumable } = context;
  return {
    body: underRulesOf(template.runtime, template.program(resumable).blocks.get(key) as Body, resumable),
    context,
  };
}

/** A partial shares the names of its caller. Unless it is inline, it has cycles and blocks of its own. */
export function partialPart(context: Context, owner: RunningTemplate, name: string, isInline: boolean): Part {
  const { partials } = owner;
  const key = partials.get(name) ?? fail(`this template has no partial '${name}'${suggestion(name, partials.keys())}`);
  if (isInline) return placed(procedurePart(context, owner, key), owner, key);
  const own = new Context(context.session, newRun(owner), context.resumable, context);
  own.isTransparent = true;
  return placed(procedurePart(own, owner, key), owner, key);
}

/** `block`: one definition of a block, while it runs. */
class RunningBlock extends EngineObject {
  readonly name: string;
  readonly owner: RunningTemplate;
  readonly context: Context;

  constructor(context: Context, owner: RunningTemplate, name: string) {
    super();
    this.context = context;
    this.owner = owner;
    this.name = name;
  }

  get typeName(): string {
    return "BlockNode";
  }

  override getAttribute(name: string): unknown {
    return name === "name" ? this.name : name === "super" ? blockSuper(this, this.context) : undefined;
  }
}

export function newBlock(context: Context, owner: RunningTemplate, name: string): RunningBlock {
  return new RunningBlock(context, owner, name);
}

/** The most derived template that defines the block and is not in the middle of it. */
function nextDefiner(context: Context, name: string): RunningTemplate | undefined {
  const { run } = context;
  let index = 0;
  for (let level: Context | undefined = context; level?.run === run; level = level.outer) {
    const block = level.values[0];
    if (block instanceof RunningBlock && block.name === name)
      index = Math.max(index, run.lineage.indexOf(block.owner) + 1);
  }
  while (run.lineage[index]?.blockNames.has(name) === false) index++;
  return run.lineage[index];
}

export function blockPart(context: Context, owner: RunningTemplate, name: string): Part {
  const definer = (context.lineage.length > 1 && nextDefiner(context, name)) || owner;
  return placed(procedurePart(context, definer, name), context.template, name);
}

export function blockSuper(block: unknown, context: Context): unknown {
  if (!(block instanceof RunningBlock)) return read(block, "super", context);
  if (block.context.lineage.length === 1) fail("block.super has nothing to show: this template extends no other");
  const definer = block.context.run === context.run && nextDefiner(context, block.name);
  if (!definer) return "";
  // To Django, an undefined argument of a filter in there makes `block.super` itself undefined.
  const missing = (error: unknown): undefined => void forgiveMissing(error);
  try {
    const text = after(partValue(procedurePart(context, definer, block.name)), (output) => new Markup(output));
    return isThenable(text) ? Promise.resolve(text).catch(missing) : text;
  } catch (error) {
    return missing(error);
  }
}
