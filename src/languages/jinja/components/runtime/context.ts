import { Context, publish, resolve } from "../../runtime/context.ts";

/** What lies under a component's arguments. The context that holds those is a plain one, which is quicker to make. */
export class Globals extends Context {
  readonly isGlobals = true;
}

/**
 * Whether a tag has reached the file that is running. Otherwise it is being rendered, included or extended as any
 * template, and has variables in place of arguments.
 */
export function isComponentUse(context: Context): boolean {
  return (context.outer as Globals | undefined)?.isGlobals === true && context.lineage.length === 1;
}

/** `resolve`, for a name of the signature, as the top level starts. */
export function readArgument(context: Context, slot: number, name: string): unknown {
  return isComponentUse(context) ? context.values[slot] : resolve(context, name);
}

export function lacksArgument(context: Context, slot: number, name: string): boolean {
  return (isComponentUse(context) ? context.values[slot] : context.find(name)) === undefined;
}

export function supplyArgument(context: Context, slot: number, name: string, value: unknown): void {
  if (isComponentUse(context)) (context.values as unknown[])[slot] = value;
  else publish(context, name, value);
}
