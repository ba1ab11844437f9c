/**
 * Everything that a template's code calls, in either back end. Precompiled templates import these by name, so a
 * name or signature here changes only with the version of their format.
 */

export { findAttribute, findItem, getAttribute, getItem, getMethod } from "../values/attributes.ts";
export { equals, greater, greaterOrEqual, isIn, less, lessOrEqual } from "../values/comparison.ts";
export { toHtml } from "../values/escape.ts";
export { drive } from "../values/eventual.ts";
export { call } from "../values/host.ts";
export { prefetch, unpack } from "../values/iteration.ts";
export { float } from "../values/numbers.ts";
export {
  add,
  concatMarkup,
  divide,
  floorDivide,
  modulo,
  multiply,
  negate,
  positive,
  power,
  subtract,
} from "../values/operators.ts";
export { slice } from "../values/slices.ts";
export { toText } from "../values/text.ts";
export { isTruthy } from "../values/truth.ts";
export { tuple } from "../values/tuple.ts";
export { blockPart, selfReference, superBlock } from "./blocks.ts";
export { extend, importModule, include } from "./composition.ts";
export { autoescapes, orUndefined, publish, rendersPage, resolve, setAutoescape, withLocals } from "./context.ts";
export {
  applySpread,
  assignAttribute,
  blockText,
  callSpread,
  collect,
  contextView,
  extensionMember,
  makeArrow,
  makeDict,
  markup,
  markupIfEscaping,
  missingElse,
  spread,
  toOutput,
  wantsContext,
} from "./expressions.ts";
export {
  linkBuiltin,
  linkFinalize,
  linkLocator,
  linkMethod,
  linkOperator,
  linkPrinter,
  linkTemplate,
} from "./linking.ts";
export { cycle, itemsWhere, loopItems, loopPairs, openLoop, openWalk } from "./loop.ts";
export { makeMacro, missingCaller, missingParameter } from "./macro.ts";
export { ascend, descend, step } from "./metering.ts";
export { importedName } from "./module.ts";
export { textOf as partText } from "./parts.ts";
