import type { BaseContext, RunnableTemplate } from "../../../core/runtime/program.ts";
import type { Context } from "./context.ts";

/** The variables of one scope, as another template or a block sees them. A scope that none sees has no frame. */
export interface Frame {
  readonly names: readonly string[];
  readonly values: unknown[];
  readonly outer: Frame | undefined;
}

/** One run of a template's top level or of a block. */
export class Run implements BaseContext {
  readonly template: RunnableTemplate;
  readonly resumable: boolean;
  readonly lineage: RunnableTemplate[];
  readonly context: Context;
  /** The frames around it. */
  readonly frame: Frame | undefined;
  rendersPage = true;
  /** How many of those frames a top-level `set` may change: a child's own, or all of an importer's. */
  reach = 0;
  /** Whether anyone will ask for its exports. */
  isImported = false;
  /** The template that it has extended. */
  parent: RunnableTemplate | undefined = undefined;
  /** The frames of one of its macros, on their way to the body of one of its `call` tags. */
  callingFrame: Frame | undefined = undefined;

  constructor(template: RunnableTemplate, resumable: boolean, context: Context, frame?: Frame, lineage = [template]) {
    this.template = template;
    this.resumable = resumable;
    this.lineage = lineage;
    this.context = context;
    this.frame = frame;
  }

  /** The run of a block or an ancestor of the same page. */
  continuedIn(frame: Frame | undefined): Run {
    const run = new Run(this.template, this.resumable, this.context, frame, this.lineage);
    run.isImported = this.isImported;
    return run;
  }
}

export function makeFrame(names: readonly string[], values: unknown[], outer: Frame | undefined): Frame {
  return { names, values, outer };
}

export function outerFrame(run: Run): Frame | undefined {
  return run.frame;
}

export function contextOf(run: Run): Context {
  return run.context;
}

export function rendersPage(run: Run): boolean {
  return run.rendersPage;
}

export function store(values: unknown[], slot: number, value: unknown): void {
  values[slot] = value;
}

/** The slot of a name that has a value in this frame, or -1. */
function slotOf({ names, values }: Frame, name: string): number {
  for (let slot = 0; slot < names.length; slot++)
    if (names[slot] === name) return values[slot] === undefined ? -1 : slot;
  return -1;
}

export function lookUpFrom(run: Run, name: string, innermost: Frame | undefined): unknown {
  for (let frame = innermost; frame !== undefined; frame = frame.outer) {
    const slot = slotOf(frame, name);
    if (slot >= 0) return frame.values[slot];
  }
  return run.context.lookup(name);
}

/** A name that the running template or block has no value for. */
export function lookUp(run: Run, name: string): unknown {
  return lookUpFrom(run, name, run.frame);
}

export function lookUpInContext(run: Run, name: string): unknown {
  return run.context.lookup(name);
}

function assignWithin(innermost: Frame | undefined, reach: number, name: string, value: unknown): boolean {
  for (let frame = innermost, left = reach; frame !== undefined && left > 0; frame = frame.outer, left--) {
    const slot = slotOf(frame, name);
    if (slot < 0) continue;
    frame.values[slot] = value;
    return true;
  }
  return false;
}

/** A `set` in a loop changes the nearest frame that has the name, even an includer's. Says whether one had. */
export function assignOutside(run: Run, name: string, value: unknown): boolean {
  return assignWithin(run.frame, Infinity, name, value);
}

export function assignFrom(innermost: Frame, name: string, value: unknown): boolean {
  return assignWithin(innermost, Infinity, name, value);
}

/** A top-level `set`, besides what it does to the template's own frame. Says whether it changed another instead. */
export function assignTopLevel(run: Run, name: string, value: unknown, isOwn: boolean): boolean {
  declare(run, name, value, true);
  return !isOwn && run.reach > 0 && assignWithin(run.frame, run.reach, name, value);
}

export function declare(run: Run, name: string, value: unknown, isExported: boolean): void {
  run.context.setVariable(name, value);
  if (isExported && run.isImported && name[0] !== "_") run.context.addExport(name);
}

/**
 * The body of a `call` tag sees the frames around its tag, unless the macro that calls it was defined in the same run.
 * Then it sees that macro's frames instead. These three operations hand them over.
 */
const callerRuns = /* @__PURE__ */ new WeakMap<object, Run>();

export function ownCaller(caller: object, run: Run): object {
  callerRuns.set(caller, run);
  return caller;
}

/** Gives `args`, so that it can be the last thing to run before the call. */
export function offerFrame(caller: unknown, args: unknown[], run: Run, frame: Frame): unknown[] {
  if (callerRuns.get(caller as object) === run) run.callingFrame = frame;
  return args;
}

export function takeFrame(run: Run): Frame | undefined {
  const frame = run.callingFrame;
  run.callingFrame = undefined;
  return frame;
}
