/** Every filter of Django's, under the name by which a precompiled template imports it. */

export {
  date as filter_date,
  localtime as filter_localtime,
  time as filter_time,
  timesince as filter_timesince,
  timeuntil as filter_timeuntil,
  timezone as filter_timezone,
  utc as filter_utc,
} from "./dates.ts";
export {
  escape as filter_escape,
  escapejs as filter_escapejs,
  escapeseq as filter_escapeseq,
  force_escape as filter_force_escape,
  json_script as filter_json_script,
  linebreaks as filter_linebreaks,
  linebreaksbr as filter_linebreaksbr,
  linenumbers as filter_linenumbers,
  safe as filter_safe,
  safeseq as filter_safeseq,
  striptags as filter_striptags,
  unordered_list as filter_unordered_list,
} from "./html.ts";
export {
  apnumber as filter_apnumber,
  intcomma as filter_intcomma,
  intword as filter_intword,
  naturalday as filter_naturalday,
  naturaltime as filter_naturaltime,
  ordinal as filter_ordinal,
} from "./humanize.ts";
export { urlize as filter_urlize, urlizetrunc as filter_urlizetrunc } from "./links.ts";
export {
  dictsort as filter_dictsort,
  dictsortreversed as filter_dictsortreversed,
  first as filter_first,
  join as filter_join,
  last as filter_last,
  length as filter_length,
  random as filter_random,
  slice as filter_slice,
} from "./lists.ts";
export {
  language_bidi as filter_language_bidi,
  language_name as filter_language_name,
  language_name_local as filter_language_name_local,
  language_name_translated as filter_language_name_translated,
  localize as filter_localize,
  unlocalize as filter_unlocalize,
} from "./locales.ts";
export {
  default as filter_default,
  default_if_none as filter_default_if_none,
  pluralize as filter_pluralize,
  yesno as filter_yesno,
} from "./logic.ts";
export {
  add as filter_add,
  divisibleby as filter_divisibleby,
  filesizeformat as filter_filesizeformat,
  floatformat as filter_floatformat,
  get_digit as filter_get_digit,
} from "./numbers.ts";
export {
  addslashes as filter_addslashes,
  capfirst as filter_capfirst,
  center as filter_center,
  cut as filter_cut,
  iriencode as filter_iriencode,
  ljust as filter_ljust,
  lower as filter_lower,
  make_list as filter_make_list,
  phone2numeric as filter_phone2numeric,
  pprint as filter_pprint,
  rjust as filter_rjust,
  slugify as filter_slugify,
  stringformat as filter_stringformat,
  title as filter_title,
  upper as filter_upper,
  urlencode as filter_urlencode,
  wordcount as filter_wordcount,
  wordwrap as filter_wordwrap,
} from "./text.ts";
export {
  truncatechars as filter_truncatechars,
  truncatechars_html as filter_truncatechars_html,
  truncatewords as filter_truncatewords,
  truncatewords_html as filter_truncatewords_html,
} from "./truncation.ts";
