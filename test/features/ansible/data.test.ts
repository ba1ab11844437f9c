import { describe } from "vitest";
import { examples } from "./show.ts";

describe("JSON and YAML", () => {
  examples`
    {'b': 1.0, 2: 2 ** 70, 'é': '<'}|to_json => {"b": 1.0, "2": 1180591620717411303424, "\u00e9": "<"}
    {'é': 1, 'a': [2]}|to_json(sort_keys=true, ensure_ascii=false, separators=(',', ':')) => {"a":[2],"é":1}
    {'b': 1, 'a': {}}|to_nice_json(indent=1) => {⏎ "a": {},⏎ "b": 1⏎}
    '{"2": 1.0, "1": 12345678901234567890}'|from_json => {'2': 1.0, '1': 12345678901234567890}
    5|from_json !! expected a string, got int
    'a: [on, 1e3, 0x10]'|from_yaml => {'a': [True, '1e3', 16]}
    [1]|from_yaml => [1]
    ['a: |\n  x', 'a: >+\n  x', 'a: |\n  x\n# c']|map('from_yaml') => [{'a': 'x'}, {'a': 'x'}, {'a': 'x\n'}]
    'a\n---\n2'|from_yaml_all => ['a', 2]
    {'b': [{'x': 1e17}], 'a': 'no'}|to_nice_yaml => a: 'no'⏎b:⏎-   x: 1.0e+17⏎
    {'b': [1], 'a': 2}|to_nice_yaml(2, sort_keys=false) => b:⏎- 1⏎a: 2⏎
    ([[1]] * 2)|to_yaml => - &id001 [1]⏎- *id001⏎
    {2: 'a', 'b': (1,)}|to_yaml => 2: a⏎b: [1]⏎
    'a: 2020-01-02'|from_yaml|to_yaml => {a: 2020-01-02}⏎
    'one two  three four\nfive'|to_yaml(default_style='>', width=6) => >-⏎  one two ⏎  three⏎  four⏎⏎  five⏎
    [range(2)]|to_yaml !! a 'range' object cannot be written as YAML
    [missing]|to_yaml !! 'missing' is undefined
  `;
});

describe("dicts", () => {
  examples`
    {'a': {'x': 1}, 'b': 1}|combine({'a': {'y': 2}}, {'c': 3}) => {'a': {'y': 2}, 'b': 1, 'c': 3}
    [{'a': {'x': 1}}, none, {'a': {'y': 2}}]|combine(recursive=true) => {'a': {'x': 1, 'y': 2}}
    {'a': [1, 1, 2]}|combine({'a': [2, 3]}, list_merge='keep') => {'a': [1, 1, 2]}
    {'a': [1, 1, 2]}|combine({'a': [2, 3]}, list_merge='append') => {'a': [1, 1, 2, 2, 3]}
    {'a': [1, 1, 2]}|combine({'a': [2, 3]}, list_merge='prepend') => {'a': [2, 3, 1, 1, 2]}
    {'a': [1, 1, 2]}|combine({'a': [2, 3]}, list_merge='append_rp') => {'a': [1, 1, 2, 3]}
    {'a': [1, 1, 2]}|combine({'a': [2, 3]}, list_merge='prepend_rp') => {'a': [2, 3, 1, 1]}
    {'a': [1]}|combine({'a': [1]}, list_merge='append') => {'a': [1]}
    [{'a': {'x': 1}}, {'a': 0}, {'a': {'y': 2}}]|combine(recursive=true) => {'a': {'x': 1, 'y': 2}}
    []|combine => {}
    {}|combine('a') !! expected a dict, got str
    {}|combine(missing) !! 'missing' is undefined
    {10: 'a'}|dict2items('id', value_name='name') => [{'id': 10, 'name': 'a'}]
    [{'id': 10, 'name': none}]|items2dict('id', 'name') => {10: None}
    [{'id': 10}]|items2dict !! an item has no key 'key'
    [{'id': 2}, {'id': 1}]|rekey_on_member('id') => {2: {'id': 2}, 1: {'id': 1}}
    [{'id': 1}, {'id': 1}]|rekey_on_member('id') !! two items have 1 as their 'id'
    {'a': {'id': 1}, 'b': {'id': 1, 'x': 2}}|rekey_on_member('id', duplicates='overwrite') => {1: {'id': 1, 'x': 2}}
    [{'a': {'b': [1, 2]}}, {}]|subelements('a.b', skip_missing=true)|map('last') => [1, 2]
    [{}]|subelements('a') !! an item has no 'a'
    [{'a': 1}]|subelements(['a']) !! should hold a list
    'r1'|extract({'r1': {'lo': ['x']}}, ['lo', 0]) => x
    'r2'|extract({'r1': 1})|default('none') => none
  `;
});

describe("nested data", () => {
  examples`
    [{'name': 1, 'mtu': 2, 'sub': [{'name': 3, 'x': 4}], 'y': [5]}]|keep_keys(['name']) => [{'name': 1, 'sub': [{'name': 3}]}]
    {'a_x': 1, 'b': [{'c_x': 2, 'd': 3}]}|remove_keys(['_x'], 'ends_with') => {'b': [{'d': 3}]}
    {'if1': {'if2': 1}}|replace_keys([{'before': 'if\\d', 'after': 'port'}], matching_parameter='regex') => {'port': {'port': 1}}
    {'a': [{'b c': 1, 'd': []}]}|to_paths(prepend='top') => {"top.a[0]['b c']": 1, 'top.a[0].d': []}
    {'a': [{'b c': 1}]}|get_path("a[0]['b c']", wantlist=true) => [1]
    {}|get_path('a + 1') !! is not a path
    [[5, 6, 5]|index_of('eq', 5), [5, 6]|index_of('eq', 6), [5, 6]|index_of('not odd', wantlist=true)] => [[0, 2], 1, [1]]
    [{'up': true}, {}, {'up': false}]|index_of('!=', true, 'up') => 2
    [{}]|index_of('eq', 1, 'up', fail_on_missing=true) !! an item has no key 'up'
  `;
});

describe("lists and sets", () => {
  examples`
    [1, [(2, [none, 'null'])], 'ab']|flatten => [1, 2, 'ab']
    [none, [[1]]]|flatten(1, skip_nulls=false) => [None, [1]]
    [3, 1, 3]|union([2, 1.0]) => [3, 1, 2]
    [{'a': 1, 'b': 2}, {'a': 2}]|intersect([{'b': 2.0, 'a': true}]) => [{'a': 1, 'b': 2}]
    ['a', 'A', [1], 'a']|difference([[1]]) => ['a', 'A']
    [3, 1]|symmetric_difference([1, 2]) => [3, 2]
    ['a', 'A', 'b']|unique => ['a', 'b']
    ['a', 'A']|unique(case_sensitive=true) => ['a', 'A']
    [{'a': 1}, {'a': 1}, {'a': 2}]|unique => [{'a': 1}, {'a': 2}]
    [{'a': 1, 'b': 1}, {'a': 1}]|unique(attribute='a') => [{'a': 1, 'b': 1}]
    [1, 2]|zip('abc', range(5)) => [(1, 'a', 0), (2, 'b', 1)]
    [1, 2]|zip('abc', strict=true) !! differ in length
    [1]|zip_longest('ab') => [(1, 'a'), (None, 'b')]
    ['a']|product([1, 2]) => [('a', 1), ('a', 2)]
    range(20)|permutations !! more than the limit
    ([1, 2]|map('string') + [3, 4]|select('odd'))|to_json => ["1", "2", 3]
    [[1] is subset([1, 2]), [3] is issubset([1]), [1, 2] is superset([1]), [] is issuperset([1])] => [True, False, True, False]
    [[1, 0] is all, [1, 0] is any, [1, 0] is contains(0), 'ab' is contains('c')] => [False, True, True, False]
    []|random is undefined => True
    1|random => 0
    0|random !! there is no number
    range(50)|shuffle|sort == range(50)|list => True
  `;
});
