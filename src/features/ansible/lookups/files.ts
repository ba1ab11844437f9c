import { opendirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fail } from "../../../core/errors/errors.ts";
import { walked } from "../../../core/values/collections.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { resolveSyntax } from "../../../languages/jinja/syntax/options.ts";
import { strip } from "../../../python/strings/edit.ts";
import { repr } from "../../../python/text.ts";
import { statsOf } from "../../files/paths.ts";
import { hasWildcard, wildcardMatcher } from "../algorithms/wildcards.ts";
import { stringArgument } from "../filters/arguments.ts";
import { flatten } from "../filters/lists.ts";
import { asData, templateVariables } from "../play/variables.ts";
import { currentCaller } from "../templating/evaluator.ts";
import { SYNTAX_NAMES } from "../templating/header.ts";
import { findFile, flag, type Lookup, readData, requireFile } from "./terms.ts";

const file: Lookup = (terms, options) =>
  terms.map((term) => {
    const text = flag(options, "rstrip", true) ? strip(readData(term), null, "end") : readData(term);
    return flag(options, "lstrip") ? strip(text, null, "start") : text;
  });

/** Ansible accepts the other options of the syntax, such as `lstrip_blocks`, but they have no effect. */
const TEMPLATE_OPTIONS = [...SYNTAX_NAMES].filter(([name]) => /^(?:variable_|comment_|trim_blocks)/.test(name));

const template: Lookup = (terms, options) => {
  const { evaluator, scope } = currentCaller();
  const chosen = TEMPLATE_OPTIONS.flatMap(([name, key]) => (options.has(name) ? [[key, options.get(name)]] : []));
  const syntax = resolveSyntax({ ...evaluator.parts.syntax, ...Object.fromEntries(chosen) });
  const given = asData(dictArgument(options.get("template_vars") ?? {}));
  return terms.map((term) => {
    const [name, filename] = [stringArgument(term), requireFile(term, "templates")];
    const text = evaluator.parts.read(filename);
    const compiled = evaluator.compileFile({ text, name, filename }, syntax);
    if (!compiled) return text;
    const inner = scope.with(templateVariables(name, filename), given);
    inner.folder = dirname(filename);
    return evaluator.run(compiled, inner, false, (result) => result);
  });
};

/** Each file under each path. Either may be a list, or several names in one text. */
function candidatesOf(options: Keywords): string[] {
  const names = (key: string, separator: RegExp): string[] =>
    flatten([options.get(key) ?? []], Infinity, false).flatMap((name) => stringArgument(name).split(separator));
  const [files, paths] = [names("files", /[,;]/), names("paths", /[,:;]/)];
  return paths.length === 0
    ? files
    : paths.flatMap((path) => files.map((name) => (name.startsWith("/") ? name : join(path, name))));
}

const firstFound: Lookup = (terms, given) => {
  let options = given;
  const candidates = terms.length === 0 ? candidatesOf(options) : [];
  for (const term of flatten(terms, Infinity, false)) {
    if (isMapping(term)) options = new Map([...given, ...(dictEntries(term) as [string, unknown][])]);
    candidates.push(...candidatesOf(isMapping(term) ? options : new Map(options).set("files", term)));
  }
  for (const name of candidates) {
    const found = findFile(name, currentCaller().scope.kind);
    if (found !== undefined) return [found];
  }
  return flag(options, "skip") ? [] : fail(`none of the files ${repr(candidates)} is in the search path`);
};

/** In the order in which the file system lists them, as in Python. */
function entriesOf(folder: string): string[] {
  if (!statsOf(folder)?.isDirectory()) return [];
  const names: string[] = [];
  const listing = opendirSync(folder);
  for (let entry = listing.readSync(); entry; entry = listing.readSync()) names.push(entry.name);
  listing.closeSync();
  return walked(names);
}

function pathsMatching(pattern: string): string[] {
  if (!hasWildcard(pattern)) return [pattern];
  const name = basename(pattern);
  const matches = wildcardMatcher(name);
  return pathsMatching(dirname(pattern)).flatMap((folder) =>
    entriesOf(folder)
      .filter((entry) => matches(entry) && (name.startsWith(".") || !entry.startsWith(".")))
      .map((entry) => join(folder, entry)),
  );
}

export function filesMatching(pattern: string): string[] {
  return pathsMatching(pattern).filter((path) => statsOf(path)?.isFile());
}

/** Only the last part of a path may hold a wildcard, and only the first folder with a match counts. */
const fileglob: Lookup = (terms) => {
  const { evaluator, scope } = currentCaller();
  const { searchPath } = evaluator.parts;
  return terms.map(stringArgument).flatMap((term) => {
    const folders = term.includes("/")
      ? [findFile(dirname(term), "files") ?? []].flat()
      : searchPath.folders("files", scope.folder);
    const matches = folders.map((folder) =>
      filesMatching(resolve(folder, basename(term))).filter((path) => searchPath.mayRead(path, scope.folder)),
    );
    return matches.find((paths) => paths.length > 0) ?? [];
  });
};

export const FILE_LOOKUPS: Readonly<Record<string, Lookup>> = {
  file,
  fileglob,
  first_found: firstFound,
  template,
  unvault: (terms) => terms.map(readData),
};
