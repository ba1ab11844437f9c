/**
 * Each built-in under a name of its own, so that a bundler keeps only those that precompiled modules mention. Like
 * the operations, these names are a part of the format.
 */

export { bytesMembers as members_bytes } from "../../../python/methods/bytes.ts";
export { dateMembers as members_date, datetimeMembers as members_datetime } from "../../../python/methods/datetime.ts";
export { dictMembers as members_dict } from "../../../python/methods/dict.ts";
export { htmlMembers as members_html } from "../../../python/methods/html.ts";
export { markupMembers as members_markup } from "../../../python/methods/markup.ts";
export { floatMembers as members_float, intMembers as members_int } from "../../../python/methods/number.ts";
export {
  listMembers as members_list,
  rangeMembers as members_range,
  tupleMembers as members_tuple,
} from "../../../python/methods/sequence.ts";
export { setMembers as members_set, setViewMembers as members_setView } from "../../../python/methods/set.ts";
export {
  collectionMembers as members_collection,
  objectMembers as members_object,
} from "../../../python/methods/special.ts";
export { strMembers as members_str } from "../../../python/methods/str.ts";
export * from "../extensions/i18n/filters.ts";
export * from "../library/index.ts";
export { memberFinder } from "./members.ts";
export { translatingGlobals } from "./translation.ts";
