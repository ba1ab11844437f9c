import { describe } from "vitest";
import { examples } from "./show.ts";

describe("filters and tests", () => {
  examples`
    'xe-0/1/7'|regex_replace('(\\d+)/(?P<port>\\d+)$', '\\g<port>:\\1 $& \\.') => xe-0/7:1 $& \.
    'xe-0/1/7'|regex_replace('(\\d)/(\\d)/(\\d)', '\3\1') => xe-70
    'a,b'|regex_replace(',', '\\001')|to_json => "a\u0001b"
    'a,b'|regex_replace(',', '\3') !! the pattern has no group '3'
    'a,b'|regex_replace(',', '\\q') !! bad replacement
    'A\na'|regex_replace('^a', 'b', ignorecase=true, multiline=true) => b⏎b
    'aaa'|regex_replace('a', 'b', count=2) => bba
    'aaa'|regex_replace('a', 'b', mandatory_count=2) !! had to match 2 times, and matched 3
    1500|regex_replace('0') => 15
    'vlan 20'|regex_search('\\d+') => 20
    'vlan 20'|regex_search('(?P<kind>[a-z]+) (\\d+)(x)?', '\\2', '\\g<kind>', '\1', '\\3') => ['20', 'vlan', 'vlan', None]
    'a\nB'|regex_search('^b', multiline=true, ignorecase=true) => B
    'a'|regex_search('a', 'b') !! names no group
    'a'|regex_search('a', ignore_case=true) !! Did you mean 'ignorecase'?
    'a1\nB2'|regex_findall('^([a-z])(\\d)', true, true) => [('a', '1'), ('B', '2')]
    'a.b[c]+'|regex_escape('posix_basic') => a\.b\[c\]+
    ['lo0', 'xlo', 'LO']|select('match', 'lo') => ['lo0']
    ['lo0', 'xlo', 'LO', 'x']|select('search', 'lo', ignorecase=true) => ['lo0', 'xlo', 'LO']
    ['lo0', 'lo', 'lo\n']|select('regex', 'l|lo', match_type='fullmatch') => ['lo']
  `;
});

describe("Python's meaning where JavaScript's differs", () => {
  examples`
    'a\n'|regex_replace('$', '!') => a!⏎!
    'a\rb'|regex_findall('^.+$', multiline=true) => ['a\rb']
    'né ٣'|regex_findall('\\b\\w+\\b') => ['né', '٣']
    'né ٣'|regex_findall('(?a)\\w+') => ['n']
    'ab'|regex_replace('|a', '-') => ---b-
    'ab'|regex_replace('.*', 'x') => xx
    '😀'|regex_replace('(?!a)', '-') => -😀-
    'aAbB'|regex_findall('(?i:a)+b') => ['aAb']
    'İı'|regex_findall('(?i)i') => ['İ', 'ı']
    'aA'|regex_search('(?i)(a)\\1') => aA
    'b'|regex_search('(a*)?b', '\\1') => ['']
    ['aaa' is match('a*+a'), 'ab' is match('(?>a|ab)$')] => [False, False]
    'a{,}'|regex_findall('(?x) a {,2} # note') => ['a', '', '', '', '']
    '1.2.3' is match('^(\\d+(\\.)?)+$') => True
  `;
});

describe("refusals", () => {
  examples`
    'a' is match('(a)?(?(1)b|c)') !! JavaScript cannot express a conditional group
    'a' is match('\\N{DASH}') !! a character by its name
    'b' is match('(a)?\\1b') !! group 1, which may not have matched
    'aA' is match('(a)(?i:\\1)') !! a back-reference that ignores case
    'aa' is match('(|a)*') !! would rather match nothing
    'ab'|regex_replace('(?:(a)|b)+', '\\1') !! what group 1 holds
    'aa'|regex_findall('(a*)+') !! what group 1 holds
    'a' is match('(a') !! bad pattern '(a' at position 2: a '(' is not closed
    'a' is match('(?<n>a)') !! (?P<name>...)
    'a' is match('\\p{L}') !! \p is not a valid escape
    'a' is match('(?<=a+)b') !! fixed width
    'a' is match('(?<=(a)\\1)') !! refers to its own group
    'a' is match('a(?i)') !! must come at its start
    'a' is match('(' * 5000) !! nested more than 100 deep
    'a' is match('\\b' * 251) !! too many
    'a' is match('a' * 100001) !! at most 100000 characters
  `;
});
