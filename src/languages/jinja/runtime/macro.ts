import { fail } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import type { Runtime } from "../../../core/runtime/program.ts";
import { visit } from "../../../core/runtime/visiting.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { Callable } from "../../../core/values/callable.ts";
import { Dict } from "../../../core/values/dict.ts";
import { Markup } from "../../../core/values/markup.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active, spend } from "../../../core/values/render.ts";
import type { KeywordNames } from "../../../core/values/signature.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { makeUndefined } from "../../../core/values/undefined.ts";
import { repr } from "../../../python/text.ts";

/** What is known of a macro at compile time. The body of a `call` block has no name. */
export interface MacroShape {
  readonly name: string | null;
  readonly params: readonly string[];
  readonly usesCaller: boolean;
  readonly usesKwargs: boolean;
  readonly usesVarargs: boolean;
}

/**
 * Takes the parameters, with `undefined` for one left out, and then whichever of `caller`, `kwargs` and `varargs` the
 * macro uses.
 */
export type MacroBody = (...slots: unknown[]) => MaybePromise<string>;

export class Macro extends Callable {
  readonly shape: MacroShape;
  readonly body: MacroBody;
  /** The environment whose template has defined it. */
  readonly runtime = active.environment as Runtime;

  constructor(shape: MacroShape, body: MacroBody) {
    super();
    this.shape = shape;
    this.body = body;
  }

  get typeName(): string {
    return "Macro";
  }

  override getAttribute(name: string): unknown {
    switch (name) {
      case "name":
        return this.shape.name;
      case "arguments":
        return tuple(this.shape.params);
      case "caller":
        return this.shape.usesCaller;
      case "catch_kwargs":
        return this.shape.usesKwargs;
      case "catch_varargs":
        return this.shape.usesVarargs;
      default:
        return undefined;
    }
  }

  /** Whether the result is safe depends on the place of the call, not on that of the definition. */
  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    const slots = bindMacro(this.shape, args, keywords);
    const text =
      this.runtime === active.environment ? this.body(...slots) : visit(this.runtime, () => this.body(...slots));
    return site.autoescape ? after(text, markSafe) : text;
  }

  override repr(): string {
    return `<Macro ${this.shape.name === null ? "anonymous" : repr(this.shape.name)}>`;
  }
}

function markSafe(text: string): Markup {
  return new Markup(text);
}

/** Puts a call's arguments into the slots of a macro's body. */
export function bindMacro(shape: MacroShape, args: readonly unknown[], keywords: KeywordNames): unknown[] {
  const { params } = shape;
  const positional = args.length - keywords.length;
  spend((params.length * (keywords.length + 1)) / 8);
  const slots: unknown[] = [];
  for (let slot = 0; slot < params.length; slot++) slots.push(slot < positional ? args[slot] : undefined);
  const callerSlot = shape.usesCaller && !params.includes("caller") ? slots.push(undefined) - 1 : -1;
  const kwargs = shape.usesKwargs ? new Dict() : undefined;

  for (let index = 0; index < keywords.length; index++) {
    const keyword = keywords[index] as string;
    const value = args[positional + index];
    const slot = params.indexOf(keyword);
    if (slot >= positional) slots[slot] = value;
    else if (keyword === "caller" && callerSlot >= 0) slots[callerSlot] = value ?? undefined;
    else if (kwargs) kwargs.set(keyword, value);
    else refuseKeyword(shape, keyword);
  }
  if (kwargs) slots.push(kwargs);
  if (shape.usesVarargs) slots.push(tuple(args.slice(Math.min(params.length, positional), positional)));
  else if (positional > params.length) {
    fail(
      `${describe(shape)} takes at most ${params.length} argument${params.length === 1 ? "" : "s"}, got ${positional}`,
    );
  }
  return slots;
}

function describe({ name }: MacroShape): string {
  return name === null ? "the body of the 'call' block" : `the macro '${name}'`;
}

function refuseKeyword(shape: MacroShape, keyword: string): never {
  if (shape.params.includes(keyword)) fail(`${describe(shape)} got the argument '${keyword}' twice`);
  if (keyword === "caller") fail(`${describe(shape)} is given a 'call' block, but never uses 'caller'`);
  fail(`${describe(shape)} has no parameter '${keyword}'${suggestion(keyword, shape.params)}`);
}

export function makeMacro(shape: MacroShape, body: MacroBody): Macro {
  return new Macro(shape, body);
}

// These two hints are Jinja's to the letter, since `DebugUndefined` prints them into the output.

export function missingParameter(name: string): unknown {
  return makeUndefined({ name, hint: `parameter '${name}' was not provided` });
}

export function missingCaller(): unknown {
  return makeUndefined({ name: "caller", hint: "No caller defined" });
}
