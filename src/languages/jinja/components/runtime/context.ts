import type { RunnableTemplate } from "../../../../core/runtime/program.ts";
import { Context, publish } from "../../runtime/context.ts";

/** The context of a component that a tag has reached: its arguments, over the globals. */
export class ComponentContext extends Context {
  readonly globals: Context;
  /** In the order of the signature's names. */
  readonly arguments: unknown[];

  constructor(template: RunnableTemplate, globals: Context, names: readonly string[], values: unknown[]) {
    super(template, globals.resumable, undefined, globals, names, values);
    this.globals = globals;
    this.arguments = values;
  }
}

/** Otherwise the file is being rendered or included as a template, and has variables in place of arguments. */
export function isComponentUse(context: Context): context is ComponentContext {
  return context instanceof ComponentContext;
}

export function lacksArgument(context: Context, slot: number, name: string): boolean {
  return (isComponentUse(context) ? context.arguments[slot] : context.find(name)) === undefined;
}

export function supplyArgument(context: Context, slot: number, name: string, value: unknown): void {
  if (isComponentUse(context)) context.arguments[slot] = value;
  else publish(context, name, value);
}
