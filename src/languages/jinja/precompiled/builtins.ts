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
export {
  escapeFilter as filter_e,
  escapeFilter as filter_escape,
  forceescape as filter_forceescape,
  safe as filter_safe,
  striptags as filter_striptags,
  xmlattr as filter_xmlattr,
} from "../library/filters/html.ts";
export {
  abs as filter_abs,
  filesizeformat as filter_filesizeformat,
  floatFilter as filter_float,
  intFilter as filter_int,
  round as filter_round,
} from "../library/filters/numbers.ts";
export {
  attr as filter_attr,
  defaultFilter as filter_d,
  defaultFilter as filter_default,
  pprint as filter_pprint,
  tojson as filter_tojson,
} from "../library/filters/objects.ts";
export {
  dictsort as filter_dictsort,
  groupby as filter_groupby,
  max as filter_max,
  min as filter_min,
  sort as filter_sort,
  unique as filter_unique,
} from "../library/filters/ordering.ts";
export {
  filter as filter_filter,
  map as filter_map,
  reduce as filter_reduce,
  reject as filter_reject,
  rejectattr as filter_rejectattr,
  select as filter_select,
  selectattr as filter_selectattr,
} from "../library/filters/selection.ts";
export {
  batch as filter_batch,
  first as filter_first,
  items as filter_items,
  join as filter_join,
  last as filter_last,
  length as filter_count,
  length as filter_length,
  list as filter_list,
  random as filter_random,
  reverse as filter_reverse,
  sliceFilter as filter_slice,
  sum as filter_sum,
} from "../library/filters/sequences.ts";
export {
  capitalizeFilter as filter_capitalize,
  centerFilter as filter_center,
  format as filter_format,
  indent as filter_indent,
  lower as filter_lower,
  replace as filter_replace,
  string as filter_string,
  title as filter_title,
  trim as filter_trim,
  truncate as filter_truncate,
  upper as filter_upper,
  wordcount as filter_wordcount,
  wordwrap as filter_wordwrap,
} from "../library/filters/text.ts";
export { urlencode as filter_urlencode, urlize as filter_urlize } from "../library/filters/urls.ts";
export {
  cycler as global_cycler,
  dict as global_dict,
  joiner as global_joiner,
  lipsum as global_lipsum,
  namespace as global_namespace,
  range as global_range,
} from "../library/globals.ts";
export {
  booleanTest as test_boolean,
  callableTest as test_callable,
  definedTest as test_defined,
  divisiblebyTest as test_divisibleby,
  eqTest as test_eq,
  eqTest as test_equalto,
  escapedTest as test_escaped,
  evenTest as test_even,
  falseTest as test_false,
  filterTest as test_filter,
  floatTest as test_float,
  geTest as test_ge,
  gtTest as test_greaterthan,
  gtTest as test_gt,
  inTest as test_in,
  integerTest as test_integer,
  iterableTest as test_iterable,
  leTest as test_le,
  lowerTest as test_lower,
  ltTest as test_lessthan,
  ltTest as test_lt,
  mappingTest as test_mapping,
  neTest as test_ne,
  noneTest as test_none,
  numberTest as test_number,
  oddTest as test_odd,
  sameasTest as test_sameas,
  sequenceTest as test_sequence,
  stringTest as test_string,
  testTest as test_test,
  trueTest as test_true,
  undefinedTest as test_undefined,
  upperTest as test_upper,
} from "../library/tests.ts";
export { memberFinder } from "./members.ts";
export { translatingGlobals } from "./translation.ts";
