import type { HelpTable } from "../../engine/help.ts";
import type { Params } from "../../values/signature.ts";

/** Looks names up in a language's help. */

export interface Help {
  readonly signature: string;
  /** In Markdown. Empty where only the signature is known. */
  readonly summary: string;
}

const BODY = " … ";

export function nameIn(signature: string): string {
  return signature.slice(0, signature.search(/[ (:]|$/));
}

const indexes = new WeakMap<HelpTable, Map<string, Help[]>>();

/** A table's entries, by name. */
export function entriesOf(table: HelpTable): ReadonlyMap<string, readonly Help[]> {
  let index = indexes.get(table);
  if (!index) {
    index = new Map();
    for (const [signature, summary] of Object.entries(table)) {
      const name = nameIn(signature);
      index.set(name, [...(index.get(name) ?? []), { signature, summary }]);
    }
    indexes.set(table, index);
  }
  return index;
}

/** For a function that has no help, such as the application's. */
export function helpFromParams(name: string, params: Params = []): Help {
  const written = params.map((param) => (param === "*" ? "*args" : param === "**" ? "**kwargs" : param));
  return { signature: written.length > 0 ? `${name}(${written.join(", ")})` : name, summary: "" };
}

/** The names of the tags that divide this tag's body, and last the one that ends it. */
export function laterTagsOf(tags: HelpTable, name: string): string[] {
  const entries = entriesOf(tags).get(name) ?? [];
  return entries.flatMap(({ signature }) => signature.split(BODY).slice(1).map(nameIn));
}

/** With the signature as it would be written. */
export function tagHelp(tags: HelpTable, name: string): Help[] {
  return (entriesOf(tags).get(name) ?? []).map(({ signature, summary }) => ({
    signature: `{% ${signature.replaceAll(BODY, ` %}${BODY}{% `)} %}`,
    summary,
  }));
}
