import type { Builtin, Description } from "../../core/values/builtin.ts";
import type { HelpTable } from "./language-help.ts";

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

/** An entry for each form of a built-in. The application's have a signature and no summary. */
export function helpOf(name: string, builtin: Description & Pick<Builtin, "params">, spell = asCall): Help[] {
  const { params = [], help: summary = "" } = builtin;
  const written = params.map((param) => (param === "*" ? "*args" : param === "**" ? "**kwargs" : param));
  const forms = [builtin.usage ?? written.join(", ")].flat();
  return forms.map((form) => ({ signature: form === "" ? name : spell(name, form), summary }));
}

function asCall(name: string, parameters: string): string {
  return `${name}(${parameters})`;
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
