import type { Data, Operation } from "./nodes.ts";

/** What an operation declares besides its function. */
export type Traits = Omit<Operation, "name" | "run">;

/** A language's operations, from the module that exports their functions. Generated code calls each by that name. */
export function defineOperations<Functions extends Readonly<Record<string, Operation["run"]>>>(
  functions: Functions,
  traits: { readonly [Name in keyof Functions]?: Traits } = {},
): { readonly [Name in keyof Functions]: Operation } {
  const operations: Record<string, Operation> = {};
  for (const [name, run] of Object.entries(functions)) {
    const { type, coercesTo, inline, callsOut, isStateful } = traits[name] ?? {};
    operations[name] = { name, run, type, coercesTo, inline, callsOut, isStateful };
  }
  return operations as { [Name in keyof Functions]: Operation };
}

/** A constant as JavaScript. Nothing from a template may get into generated code but through this or `member`. */
export function quote(value: Data): string {
  return JSON.stringify(value);
}

/** The JavaScript that reads a property of the operand before it, and gives `undefined` for `null`. */
export function member(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? `?.${name}` : `?.[${quote(name)}]`;
}
