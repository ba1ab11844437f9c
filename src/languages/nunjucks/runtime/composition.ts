import { fail, TemplateNotFound } from "../../../core/errors/errors.ts";
import { bodyAt, levelOf } from "../../../core/runtime/blocks.ts";
import { placed } from "../../../core/runtime/cut.ts";
import { type Part, partValue, rootPart } from "../../../core/runtime/parts.ts";
import type { Body, Link, RunnableTemplate } from "../../../core/runtime/program.ts";
import { TemplateValue } from "../../../core/runtime/template-value.ts";
import { after, isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { hold } from "./calls.ts";
import { Context } from "./context.ts";
import { type Frame, Run } from "./frames.ts";
import type { Fields } from "./members.ts";
import { SafeString } from "./safe-string.ts";

/** The method by which the drop-in's `Template` gives the template behind it. */
export const COMPILED: unique symbol = /* @__PURE__ */ Symbol("compiled");

type Load = (wanted: unknown) => MaybePromise<RunnableTemplate | undefined>;

/** A runtime whose application has taken over the search for templates. */
export interface Delegating {
  delegate?:
    | ((name: string, parent: string | undefined, isOptional: boolean) => MaybePromise<RunnableTemplate>)
    | undefined;
}

/** Finds the templates that one tag asks for. It nearly always asks for the same, so the last name is remembered. */
export function linkLoad({ runtime, template }: Link, isOptional: boolean): Load {
  const { delegate } = runtime as Delegating;
  if (delegate)
    return (wanted) =>
      typeof wanted === "string" ? delegate(wanted, template.name, isOptional) : givenTemplate(wanted);
  let [asked, joined] = ["", ""];
  const load = (wanted: unknown): MaybePromise<RunnableTemplate> => {
    if (typeof wanted !== "string") return givenTemplate(wanted);
    if (wanted !== asked) {
      joined = template.name === undefined ? wanted : runtime.joinPath(wanted, template.name);
      asked = wanted;
    }
    return runtime.load(joined);
  };
  if (!isOptional) return load;
  return (wanted) => {
    try {
      const found = load(wanted);
      return isThenable(found) ? Promise.resolve(found).catch(ignoreMissing) : found;
    } catch (error) {
      return ignoreMissing(error);
    }
  };
}

function givenTemplate(wanted: unknown): RunnableTemplate {
  if (wanted instanceof TemplateValue) return wanted as RunnableTemplate;
  const given = wanted as { [COMPILED]?(): RunnableTemplate } | undefined;
  return given?.[COMPILED]?.() ?? fail(`template names must be a string: ${wanted}`);
}

function ignoreMissing(error: unknown): undefined {
  if (error instanceof TemplateNotFound) return undefined;
  throw error;
}

export function includePart(
  template: RunnableTemplate | undefined,
  run: Run,
  frame: Frame | undefined,
): Part | undefined {
  return template && rootPart(new Run(template, run.resumable, new Context(template, undefined, run.context), frame));
}

export function extend(template: RunnableTemplate, run: Run): void {
  if (run.lineage.includes(template)) fail(`'${template.name}' extends itself`);
  run.parent = template;
  run.lineage.push(template);
}

export function hasParent(run: Run): boolean {
  return run.parent !== undefined;
}

/** The parent goes on in the child's frame. */
export function parentPart(run: Run, frame: Frame): Part {
  const next = run.continuedIn(frame);
  next.reach = run.reach + 1;
  next.rendersPage = run.rendersPage;
  return rootPart(next, run.parent);
}

/** The first definition of a block from this level of the lineage on. */
export function blockPart(run: Run, name: string, frame: Frame | undefined, lowest: number): Part {
  const level = levelOf(run, name, lowest);
  if (level < 0) fail(`no super block available for "${name}"`);
  const part = { body: bodyAt(run, name, level) as Body, context: run.continuedIn(frame) };
  return lowest === 0 ? placed(part, run.template, name) : part;
}

export function linkSuper(
  { template }: Link,
  name: string,
): (run: Run, frame: Frame | undefined) => MaybePromise<SafeString> {
  return (run, frame) =>
    after(partValue(blockPart(run, name, frame, run.lineage.indexOf(template) + 1)), (text) => new SafeString(text));
}

/** An import that later ones can reuse, as long as nothing has touched the context that its macros see. */
interface Module {
  readonly exported: Fields;
  readonly context: Context;
  readonly revision: number;
  /** The code that made it. That changes with the filters, and when the template moves up a tier. */
  readonly root: Body;
}

const modules = /* @__PURE__ */ new WeakMap<RunnableTemplate, Module>();

/** `from … import`, without context. The result is only read. */
export function importShared(template: RunnableTemplate, run: Run): MaybePromise<unknown> {
  // Renders that wait may overlap, and so cannot share a context.
  if (run.resumable || !template.code.outline.isStateless) return importTemplate(template, run, false, undefined);
  const kept = modules.get(template);
  const { root } = template.program(false);
  if (kept?.root === root && kept.revision === kept.context.revision) return kept.exported;
  const context = new Context(template);
  const exported = runModule(new Run(template, false, context)) as Fields;
  modules.set(template, { exported, context, revision: context.revision, root });
  return exported;
}

export function importTemplate(
  template: RunnableTemplate,
  run: Run,
  withContext: boolean,
  frame: Frame | undefined,
): MaybePromise<unknown> {
  const context = new Context(template, undefined, withContext ? run.context : undefined);
  // Its macros outlive the import, and must not see what the importer assigns later.
  if (withContext) context.getVariables();
  const imported = new Run(template, run.resumable, context, frame);
  imported.reach = Infinity;
  return runModule(imported);
}

function runModule(run: Run): MaybePromise<unknown> {
  run.isImported = true;
  return after(partValue(rootPart(run)), () => hold(run.context.getExported()));
}

export function importedName(exported: Fields, name: string): unknown {
  return Object.hasOwn(exported, name) ? exported[name] : fail(`cannot import '${name}'`);
}
