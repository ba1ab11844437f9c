import type { Mapping } from "../values/kinds.ts";
import { failAt } from "./errors.ts";
import { type Entry, mappingOf } from "./mappings.ts";

/** Each key's lines. */
type Section = Map<string, string[]>;

const DEFAULTS = "DEFAULT";

/**
 * The sections as Python's `configparser` reads them without interpolation, except that keys keep their letter case
 * and may also stand above the first section.
 */
export function parseIni(text: string, filename?: string): Mapping {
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
    const key = line.slice(0, separator).trimEnd();
    if (section.has(key)) fail(`the key '${key}' is already set in this section`);
    open = { lines: [line.slice(separator + 1).trimStart()], indent };
    section.set(key, open.lines);
  }

  const defaults = [...(sections.get(DEFAULTS) ?? [])];
  const named = [...sections].map(([name, own]): Entry => {
    const inherited = defaults.filter(([key]) => !own.has(key));
    return [name, mappingOf([...own, ...inherited].map(joinLines))];
  });
  return mappingOf([...[...top].map(joinLines), ...named]);
}

function joinLines([key, lines]: [string, string[]]): Entry {
  return [key, lines.join("\n").trimEnd()];
}
