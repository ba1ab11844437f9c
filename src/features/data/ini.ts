import { positionAt } from "../../core/errors/source.ts";
import type { Mapping } from "../../core/values/kinds.ts";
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
  const { top, sections } = readSections(text, filename, false, note);
  const defaults = [...(sections.get(DEFAULTS) ?? [])];
  const named = [...sections].map(([name, own]): Entry => {
    const inherited = defaults.filter(([key]) => !own.has(key));
    return [name, new CaselessDict([...own, ...inherited].map(joinLines))];
  });
  return mappingOf([...[...top].map(joinLines), ...named]);
}

/** As `configparser` lists them: each section's defaults come first in it, and the section of defaults last. */
export function iniSections(
  text: string,
  filename: string | undefined,
  keepsCase: boolean,
): Map<string, Map<string, string>> {
  const { top, sections } = readSections(text, filename, keepsCase);
  if (top.size > 0) failAt({ text, filename }, 0, "a key stands above the first section");
  const defaults = [...(sections.get(DEFAULTS) ?? [])];
  sections.delete(DEFAULTS);
  if (defaults.length > 0) sections.set(DEFAULTS, new Map());
  return new Map([...sections].map(([name, own]) => [name, new Map([...defaults, ...own].map(joinLines))]));
}

function readSections(
  text: string,
  filename: string | undefined,
  keepsCase: boolean,
  note?: (message: string) => void,
): { top: Section; sections: Map<string, Section> } {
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
    const key = section === top || keepsCase ? spelling : spelling.toLowerCase();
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
  return { top, sections };
}

function joinLines([key, lines]: [string, string[]]): [string, string] {
  return [key, lines.join("\n").trimEnd()];
}
