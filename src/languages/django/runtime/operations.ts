/** What generated code calls. Precompiled templates import these by name, so add to them and change none. */

export { withMarksOf, withoutMarks } from "../../../core/runtime/cut.ts";
export { float } from "../../../core/values/numbers.ts";
export { isTruthy } from "../../../python/truth.ts";
export { linkFilter, linkTag } from "./application.ts";
export { fragmentOf, readFragment, writeFragment } from "./cache.ts";
export {
  blockPart,
  blockSuper,
  includedPart,
  linkLoader,
  linkTemplate,
  loadParent,
  newBlock,
  parentPart,
  partialPart,
} from "./composition.ts";
export {
  equals,
  forgiveAny,
  forgiveMissing,
  greater,
  greaterOrEqual,
  isIn,
  isSame,
  less,
  lessOrEqual,
} from "./conditions.ts";
export { enterMode, find, leaveMode, pushLevel, rendersPage, setName, setSlot, setUpward } from "./context.ts";
export {
  availableLanguages,
  currentLanguage,
  currentLanguageBidi,
  languageInfo,
  languageInfoList,
} from "./languages.ts";
export { called, orBlank, orInvalid, orNone, read, required } from "./lookups.ts";
export {
  addToGroups,
  hasChanged,
  hasItems,
  linkSite,
  loopItems,
  moveLoop,
  newLoop,
  nextInCycle,
  resetCycle,
  reversed,
  unpack,
} from "./loops.ts";
export { lorem } from "./lorem.ts";
export { print, printed, printPlain, spaceless } from "./printing.ts";
export { giveResult, linkRawTag } from "./raw-tags.ts";
export { csrfInput, currentTimeZone, debugText, now, widthRatio } from "./tags.ts";
export { linkLiteral, markSafe, str } from "./text.ts";
export { printedMessage, translate, translateBlock } from "./translation.ts";
export { queryString, staticFile, url, urlPrefix } from "./urls.ts";
