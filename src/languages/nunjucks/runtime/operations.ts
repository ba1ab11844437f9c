/** What generated code calls. A name or signature here never changes: precompiled templates use it. */
export {
  bodyOf,
  callFunction,
  callMethod,
  hasKeyword,
  invoke,
  linkBuiltin,
  makeMacro,
  release,
  takesExactly,
} from "./calls.ts";
export { classOf } from "./classes.ts";
export {
  blockPart,
  extend,
  hasParent,
  importedName,
  importShared,
  importTemplate,
  includePart,
  linkLoad,
  linkSuper,
  parentPart,
} from "./composition.ts";
export { callExtension } from "./extensions.ts";
export {
  assignFrom,
  assignOutside,
  assignTopLevel,
  contextOf,
  declare,
  lookUp,
  lookUpFrom,
  lookUpInContext,
  makeFrame,
  offerFrame,
  outerFrame,
  ownCaller,
  rendersPage,
  store,
  takeFrame,
} from "./frames.ts";
export { getPythonMember, getSlice } from "./jinja-compat.ts";
export { advanceLoop, allRounds, entriesOf, itemsOf, lengthOf, unreachable } from "./loops.ts";
export { contains, floor, getMember, makeDict, makeRegex, negate, readMember, toNumber } from "./members.ts";
export { printEscaped, printPlain, requireDefined } from "./output.ts";
export { getMemberAsPatched, printAsPatched } from "./patches.ts";
export { safeText } from "./safe-string.ts";
