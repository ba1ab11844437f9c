import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { applyBuiltin, findBuiltin } from "../../../core/values/callable.ts";
import { growing, walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, dictGet, dictSize } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isList, isMapping } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after, mapInOrder } from "../../../core/values/maybe-promise.ts";
import { POSITIONAL } from "../../../core/values/signature.ts";
import { appendText, scanned } from "../../../core/values/texts.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { findElement, getItem } from "../../../python/attributes.ts";
import { repr, toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { compilePattern } from "../regex/pattern.ts";
import { type Builtins, checkDepth, choose, dissectedText, stringArgument, subjectText } from "./arguments.ts";

// The filters of ansible.utils that search and reshape nested data.

type KeyMatch = (key: string, target: string) => boolean;

const KEY_MATCHES: Readonly<Record<string, KeyMatch>> = {
  equality: (key, target) => key === target,
  starts_with: (key, target) => key.startsWith(target),
  ends_with: (key, target) => key.endsWith(target),
  regex: (key, target) => compilePattern(target).find(key, "match") !== null,
};

/** What becomes of an entry. `target` is the index of the first target that its key matches, or -1. */
type EntryEdit = (key: unknown, item: unknown, target: number, descend: () => unknown) => [unknown, unknown][];

function editKeys(value: unknown, targets: readonly unknown[], matching: unknown, edit: EntryEdit): unknown {
  const matches = choose("matching_parameter", matching ?? "equality", KEY_MATCHES);
  const texts = targets.map(subjectText);
  const walk = (part: unknown, depth: number): unknown => {
    checkDepth(depth);
    if (isList(part)) return itemsOf(part).map((item) => walk(item, depth + 1));
    if (!isMapping(part)) return part;
    const entries = dictEntries(part).flatMap(([key, item]) => {
      const target = walked(texts).findIndex((text) => matches(toText(key), text));
      return edit(key, item, target, () => walk(item, depth + 1));
    });
    return new Dict(entries);
  };
  return walk(value, 0);
}

function targetList(target: unknown): readonly unknown[] {
  return isStr(target) ? [target] : itemsOf(target);
}

/** Whether anything is left in the dicts of a value. */
function holdsKeys(value: unknown): boolean {
  return isList(value) ? value.some(holdsKeys) : isMapping(value) && dictSize(value) > 0;
}

const KEY_PARAMS = ["target", "matching_parameter?"];

const keepKeys: Builtin = {
  params: KEY_PARAMS,
  run: (value, targets, matching) =>
    editKeys(value, targetList(targets), matching, (key, item, target, descend) => {
      const rest = descend();
      if (holdsKeys(rest)) return [[key, rest]];
      return target < 0 ? [] : [[key, item]];
    }),
};

const removeKeys: Builtin = {
  params: KEY_PARAMS,
  run: (value, targets, matching) =>
    editKeys(value, targetList(targets), matching, (key, _, target, descend) => (target < 0 ? [[key, descend()]] : [])),
};

const replaceKeys: Builtin = {
  params: KEY_PARAMS,
  run(value, targets, matching) {
    const column = (name: string): unknown[] =>
      itemsOf(targets).map(
        (target) => dictGet(dictArgument(target), name) ?? fail(`each target needs a key '${name}'`),
      );
    const names = column("after");
    return editKeys(value, column("before"), matching, (key, _, target, descend) => [
      [names[target] ?? key, descend()],
    ]);
  },
};

function listedIf(wantList: unknown, value: unknown): unknown {
  return isTruthy(wantList) && !isList(value) ? [value] : value;
}

function extendPath(path: string, key: unknown): string {
  const name = toText(key);
  if (path === "") return name;
  return appendText(path, /^[a-z_]\w*$/i.test(scanned(name)) ? `.${name}` : `['${name}']`);
}

const toPaths: Builtin = {
  params: ["prepend?", "wantlist?"],
  run(value, prepend = null, wantList = false) {
    const leaves = new Dict();
    const walk = (part: unknown, path: string, depth: number): void => {
      checkDepth(depth);
      if (isMapping(part) && dictSize(part) > 0) {
        for (const [key, item] of dictEntries(part)) walk(item, extendPath(path, key), depth + 1);
      } else if (isList(part) && part.length > 0) {
        for (const [index, item] of part.entries()) walk(item, appendText(path, `[${index}]`), depth + 1);
      } else if (path !== "") growing(leaves).set(path, part);
    };
    walk(value, toText(prepend ?? ""), 0);
    return listedIf(wantList, leaves);
  },
};

const PATH_STEP = /(?:^|\.)(\w+)|\[(?:(-?\d+)|'([^']*)'|"([^"]*)")\]/gy;

const getPath: Builtin = {
  params: ["path", "wantlist?"],
  run(value, path, wantList = false) {
    const text = dissectedText(stringArgument(path));
    if (text.replace(PATH_STEP, "") !== "") fail(`${repr(text)} is not a path such as a.b[0]['c d']`);
    let part = value;
    for (const [, name, index, single, double] of text.matchAll(PATH_STEP)) {
      const key = single ?? double ?? (name === undefined || /^\d+$/.test(name) ? Number(name ?? index) : name);
      part = after(part, (owner) => getItem(owner, key));
    }
    return after(part, (found) => listedIf(wantList, found));
  },
};

const indexOf: Builtin = {
  params: ["test", "value?", "key?", "wantlist?", "fail_on_missing?"],
  run(value, test, operand, key = null, wantList = false, failOnMissing = false) {
    const [, negation, name = ""] = /^(not |!(?!=))?(.*)$/s.exec(stringArgument(test)) ?? [];
    const builtin = findBuiltin("test", name);
    const args = operand === undefined ? [] : [operand];
    const verdicts = mapInOrder(itemsOf(value), (item) => {
      const subject = key === null ? item : findElement(item, key);
      if (subject === undefined) return isTruthy(failOnMissing) && fail(`an item has no key ${repr(key)}`);
      return after(
        applyBuiltin(this, name, builtin, subject, args, POSITIONAL),
        (holds) => isTruthy(holds) === !negation,
      );
    });
    return after(verdicts, (ready) => {
      const indices = [...ready.keys()].filter((index) => ready[index]);
      return indices.length === 1 ? listedIf(wantList, indices[0]) : indices;
    });
  },
};

export const NESTED_FILTERS: Builtins = {
  get_path: getPath,
  index_of: indexOf,
  keep_keys: keepKeys,
  remove_keys: removeKeys,
  replace_keys: replaceKeys,
  to_paths: toPaths,
};
