import type { Expression, Inliner } from "../../../core/ir/nodes.ts";
import { defineOperations, member } from "../../../core/ir/operations.ts";
import { isGuarded } from "../runtime/members.ts";
import * as functions from "../runtime/operations.ts";

/** A fast path that always applies. */
function always(write: (operands: readonly string[]) => string, mayThrow = false): { inline: () => Inliner } {
  return { inline: () => (operands) => ({ test: "", result: `(${write(operands)})`, mayThrow }) };
}

/** The property access for a constant key that needs no check. */
function accessOf(key: Expression | undefined): string | undefined {
  if (key?.kind !== "literal") return undefined;
  if (typeof key.value === "number") return `?.[${key.value}]`;
  return typeof key.value === "string" && !isGuarded(key.value) ? member(key.value) : undefined;
}

/** Each read is a property access of its own, which the JavaScript engine specialises. */
function inlineMember([, key]: readonly Expression[]): Inliner | undefined {
  const access = accessOf(key);
  if (access === undefined || (key?.kind === "literal" && key.value === "arguments")) return undefined;
  return ([owner], held) => ({ test: `typeof(${held}=${owner}${access})!="function"`, result: held, mayThrow: true });
}

function inlineDict(parts: readonly Expression[]): Inliner | undefined {
  const isProto = (part: Expression): boolean => part.kind === "literal" && part.value === "__proto__";
  const entries = (operands: readonly string[]): string[] =>
    operands.flatMap((key, index) => (index % 2 === 0 ? `${key}:${operands[index + 1]}` : []));
  return parts.some(isProto) ? undefined : always((operands) => `{${entries(operands)}}`).inline();
}

export const OPERATIONS = /* @__PURE__ */ defineOperations(functions, {
  getMember: { inline: inlineMember },
  readMember: { inline: inlineMember },
  makeDict: { inline: inlineDict },
  printEscaped: { type: "string" },
  printAsPatched: { type: "string", callsOut: true },
  getMemberAsPatched: { callsOut: true },
  printPlain: { type: "string", coercesTo: "string" },
  itemsOf: {
    inline:
      () =>
      ([source]) => ({ test: `Array.isArray(${source})`, result: source as string }),
  },
  lengthOf: always(([items]) => `${items}.length`),
  contains: { type: "boolean" },
  negate: always(([value]) => `-${value}`, true),
  floor: always(([value]) => `Math.floor(${value})`, true),
  store: always(([values, slot, value]) => `${values}[${slot}]=${value}`),
  makeFrame: always(([names, values, outer]) => `{names:${names},values:${values},outer:${outer}}`),
  outerFrame: always(([run]) => `${run}.frame`),
  contextOf: always(([run]) => `${run}.context`),
  rendersPage: always(([run]) => `${run}.rendersPage`),
  invoke: always(([callee, ...args]) => `${callee}.call(${args})`, true),
  callFunction: { callsOut: true },
  callMethod: { callsOut: true },
  callExtension: { callsOut: true },
  linkLoad: { isStateful: true },
});
