/**
 * The functions that Jinja's lowered templates call. Precompiled templates import these by name, so add to them and
 * change none.
 */

export { blockPart } from "../../../core/runtime/blocks.ts";
export { withMarksOf, withoutMarks } from "../../../core/runtime/cut.ts";
export { ascend, descend } from "../../../core/runtime/metering.ts";
export { call } from "../../../core/values/application.ts";
export { append as collect } from "../../../core/values/collections.ts";
export { prefetch, unpack } from "../../../core/values/iteration.ts";
export { isNamespace } from "../../../core/values/namespace.ts";
export { float } from "../../../core/values/numbers.ts";
export { tuple } from "../../../core/values/tuple.ts";
export { findItem, getAttribute, getItem, getMethod } from "../../../python/attributes.ts";
export { equals, greater, greaterOrEqual, isIn, less, lessOrEqual } from "../../../python/comparison.ts";
export { toHtml } from "../../../python/escape.ts";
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
} from "../../../python/operators.ts";
export { slice } from "../../../python/slices.ts";
export { toText } from "../../../python/text.ts";
export { isTruthy } from "../../../python/truth.ts";
export { selfReference, superBlock } from "./blocks.ts";
export { extend, importModule, include, linkInclude } from "./composition.ts";
export { autoescapes, orUndefined, publish, rendersPage, resolve, setAutoescape, withLocals } from "./context.ts";
export {
  applySpread,
  assignAttribute,
  blockText,
  callSpread,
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
  linkMethod,
  linkOperator,
  linkPrinter,
  linkTemplate,
} from "./linking.ts";
export { cycle, itemsWhere, loopItems, loopPairs, openLoop, openWalk } from "./loop.ts";
export { makeMacro, missingCaller, missingParameter } from "./macro.ts";
export { importedName } from "./module.ts";
export { linkCanFuse, pipeline, skip } from "./pipelines.ts";
export { findField, getMemberFirst, readField } from "./reads.ts";
