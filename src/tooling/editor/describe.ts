import { positionAt } from "../../core/errors/source.ts";
import { type BuiltinKind, NativeFunction } from "../../core/values/callable.ts";
import { type Call, type Cursor, openTags } from "./cursor.ts";
import { type Definition, membersOf, named, originsOf, tagOf, visibleAt } from "./definitions.ts";
import { entriesOf, type Help, helpOf } from "./help.ts";
import type { ProjectIndex } from "./project-index.ts";

/** The help for anything that has a name. */

/** How much of a template is quoted or searched for one line of help. */
const LONGEST_QUOTE = 2000;

export function describeBuiltin({ adapter, project }: ProjectIndex, kind: BuiltinKind, name: string): readonly Help[] {
  const builtin = project.environment.runtime[kind === "filter" ? "filters" : "tests"].get(name);
  return builtin ? helpOf(name, builtin, adapter.help.spell) : [];
}

export function describeGlobal({ adapter, project }: ProjectIndex, name: string): readonly Help[] {
  const { globals } = project.environment;
  if (!globals.has(name)) return [];
  const value = globals.get(name);
  const native = value instanceof NativeFunction && { params: value.params, ...value.description };
  return helpOf(name, adapter.help.globals?.[name] ?? (native || {}));
}

/** What the language provides here, by path, such as `loop.index`. */
export function localsAt(cursor: Cursor): Map<string, readonly Help[]> {
  const open = new Set(openTags(cursor).map(({ name }) => name));
  const provided = Object.entries(cursor.index.adapter.help.locals).filter(([tag]) => open.has(tag));
  return new Map(provided.flatMap(([, table]) => [...entriesOf(table)]));
}

/** A macro's signature is its opening tag, and its summary the comment just above that. */
export function describeDefinition(definition: Definition): Help {
  const { analysis, kind, name, spans } = definition;
  const { text, document } = analysis;
  if (kind === "template") return { signature: document.path, summary: "" };
  const tag = tagOf(definition);
  if (kind !== "macro" || !tag) return { signature: `(${kind}) ${name}`, summary: "" };
  const signature = text.slice(spans[0].start, tag.contents.end).slice(0, LONGEST_QUOTE).replace(/\s+/g, " ").trim();
  const above = text.slice(Math.max(0, tag.start - LONGEST_QUOTE), tag.start).trimEnd();
  const opener = above.endsWith("#}") ? above.lastIndexOf("{#") : -1;
  const comment = opener < 0 ? "" : above.slice(opener + 2, -2).replace(/^[-+]|[-+]$/g, "");
  return { signature, summary: asMarkdown(comment.replace(/\s+/g, " ").trim()) };
}

export function describePlace({ analysis: { text, document }, spans }: Definition): string {
  const file = document.path.split(/[\\/]/).at(-1);
  return asMarkdown(`${file}, line ${positionAt(text, spans[0].start).lineno}`);
}

/** A template's own text must not become a link, an image or HTML. */
function asMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>#&~|]/g, "\\$&");
}

/** What a path such as `field` or `forms.field` would stand for at the cursor. */
export function definitionsAt({ index, analysis, offset }: Cursor, path: readonly string[]): Definition[] {
  const [root, member] = path;
  if (root === undefined || path.length > 2) return [];
  const found = visibleAt(index, analysis, offset, root);
  return originsOf(index, member === undefined ? found : named(member, membersOf(index, found)));
}

export function describeCallee(cursor: Cursor, { role, path }: Call): readonly Help[] {
  const name = path.join(".");
  if (role !== "value") return describeBuiltin(cursor.index, role, name);
  const [definition] = definitionsAt(cursor, path);
  if (definition) return definition.kind === "macro" ? [describeDefinition(definition)] : [];
  return localsAt(cursor).get(name) ?? describeGlobal(cursor.index, name);
}
