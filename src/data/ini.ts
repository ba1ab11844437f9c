import { positionAt } from "../errors/source.ts";
import type { Mapping } from "../values/kinds.ts";
import { failAt } from "./errors.ts";
import { CaselessDict, type Entry, mappingOf } from "./mappings.ts";

/** Each key's lines. */
type Section = Map<string, string[]>;

const DEFAULTS = "DEFAULT";

/**
 * The sections as Python's `configparser` reads them without interpolation. Keys may also stand above the first section.
 * `note` hears of the first value that other readers of INI would take differently.
 */
export function parseIni(text: string, filename?: string, note?: (message: string) => void): Mapping {
  let isNoted = false;
  const top: Section = new Map();
  const sections = new Map<string, Section>();
  let section = top;
  let open: { readonly lines: string[]; readonly indent: number } | undefined;

  for (const { 0: written, index } of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const line = written.trim();
    const indent = written.search(/\S/);
    const fail = (cause: string): never =>
      failAt({ text, filename }, { start: index + indent, end: index + indent + line.length }, cause);
    if (/^[#;]/.test(line)) continue;
    if (line === "" || (open && indent > open.indent)) {
      open?.lines.push(line);
      continue;
    }
    const name = /^\[(.+)\]/s.exec(line)?.[1];
    if (name !== undefined) {
      if (top.has(name) || (sections.has(name) && name !== DEFAULTS)) fail(`'${name}' is already defined`);
      section = sections.get(name) ?? new Map();
      sections.set(name, section);
      open = undefined;
      continue;
    }
    const separator = line.search(/[=:]/);
    if (separator < 1) fail("expected 'key = value' or '[section]'");
    const spelling = line.slice(0, separator).trimEnd();
    const key = section === top ? spelling : spelling.toLowerCase();
    if (section.has(key)) fail(`the key '${key}' is already set in this section`);
    const value = line.slice(separator + 1).trimStart();
    const doubt = /^(["']).*\1$/.test(value) ? "the quotes are" : /\s[#;]\s/.test(value) ? "the comment is" : undefined;
    if (doubt && !isNoted) {
      note?.(`${filename}:${positionAt(text, index).lineno}: ${doubt} part of the value, as in Python's configparser`);
      isNoted = true;
    }
    open = { lines: [value], indent };
    section.set(key, open.lines);
  }

  const defaults = [...(sections.get(DEFAULTS) ?? [])];
  const named = [...sections].map(([name, own]): Entry => {
    const inherited = defaults.filter(([key]) => !own.has(key));
    return [name, new CaselessDict([...own, ...inherited].map(joinLines))];
  });
  return mappingOf([...[...top].map(joinLines), ...named]);
}

function joinLines([key, lines]: [string, string[]]): Entry {
  return [key, lines.join("\n").trimEnd()];
}
