import type { Expression, Inliner } from "../../../core/ir/nodes.ts";
import { defineOperations, member, type Traits } from "../../../core/ir/operations.ts";
import { typeOf } from "../../../core/ir/types.ts";
import { needsCheckedRead } from "../../../core/values/visibility.ts";
import * as functions from "../runtime/operations.ts";

/** What the back ends may assume about each operation, and the commonest case of the hot ones as JavaScript. */

const always = (inliner: Inliner): Traits => ({ inline: () => inliner });

/** Each read is a property access of its own, which the JavaScript engine specialises for the shapes that it meets. */
function inlineRead([, key]: readonly Expression[]): Inliner | undefined {
  if (key?.kind !== "literal" || typeof key.value !== "string") return undefined;
  const isIndex = /^\d{1,9}$/.test(key.value);
  if (!isIndex && needsCheckedRead(key.value)) return undefined;
  const property = isIndex ? `[${Number(key.value)}]` : member(key.value);
  const isData = (owner = ""): string =>
    isIndex ? `Array.isArray(${owner})` : `typeof ${owner}=="object"&&!${owner}?.$engine`;
  return ([owner], found) => ({
    test: `${isData(owner)}&&(${found}=${owner}${property})!==undefined&&typeof ${found}!="function"`,
    result: found,
    mayThrow: true,
  });
}

function knownType(operand: Expression): string | undefined {
  const type = typeOf(operand);
  return type === "count" ? "number" : type === "unknown" ? undefined : type;
}

/** JavaScript's operator gives Python's answer where both operands have one of these types. */
function comparison(operator: string, types: readonly string[]): Traits {
  const inline = (args: readonly Expression[]): Inliner | undefined => {
    const known = args.map(knownType);
    const type = known[0] ?? known[1] ?? "number";
    if (!types.includes(type) || known.some((other) => other && other !== type)) return undefined;
    return (operands) => ({
      test: operands.flatMap((operand, index) => (known[index] ? [] : `typeof ${operand}=="${type}"`)).join("&&"),
      result: operands.join(operator),
    });
  };
  return { type: "boolean", inline };
}

const whenSet = /* @__PURE__ */ always(([value = ""]) => ({ test: `${value}!==undefined`, result: value }));
const TEXT: Traits = { type: "string" };
const BOOLEAN: Traits = { type: "boolean" };
const CALLS_OUT: Traits = { callsOut: true };

export const OPERATIONS = /* @__PURE__ */ defineOperations(functions, {
  read: { inline: inlineRead },
  called: always(([value = ""]) => ({ test: `typeof ${value}!="function"`, result: value })),
  orBlank: whenSet,
  orInvalid: whenSet,
  required: whenSet,
  orNone: always(([value]) => ({ test: "", result: `${value}??null` })),
  setSlot: always(([slots, index, value]) => ({ test: "", result: `${slots}[${index}]=${value}` })),
  loopItems: always(([source = ""]) => ({ test: `Array.isArray(${source})`, result: source })),
  isTruthy: { ...BOOLEAN, coercesTo: "boolean" },
  equals: comparison("===", ["number", "string", "boolean"]),
  less: comparison("<", ["number"]),
  lessOrEqual: comparison("<=", ["number"]),
  greater: comparison(">", ["number"]),
  greaterOrEqual: comparison(">=", ["number"]),
  isIn: BOOLEAN,
  isSame: BOOLEAN,
  hasItems: BOOLEAN,
  hasChanged: BOOLEAN,
  rendersPage: BOOLEAN,
  print: TEXT,
  str: TEXT,
  spaceless: TEXT,
  linkLiteral: { isStateful: true },
  linkLoader: { isStateful: true },
  blockSuper: CALLS_OUT,
});
