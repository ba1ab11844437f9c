import type { Span } from "../../core/errors/source.ts";
import { positionAt } from "../../core/errors/source.ts";
import type { Supply } from "../supplies.ts";
import { spellEntry } from "../typescript/entries.ts";
import { type Cursor, openTags } from "./cursor.ts";
import { suppliesFor } from "./definitions.ts";
import { describeBuiltin, describeDefinition, describeGlobal, describePlace, localsAt } from "./describe.ts";
import { type Help, tagHelp } from "./help.ts";
import type { Mention } from "./mentions.ts";
import { targetsOf } from "./navigation.ts";

const MAX_SUPPLIES = 10;

export interface Hover extends Span {
  readonly markdown: string;
}

export function hover(cursor: Cursor): Hover | undefined {
  const mention = cursor.analysis.mentionAt(cursor.offset);
  const entries = mention ? describe(cursor, mention) : [];
  if (!mention || entries.length === 0) return undefined;
  return { start: mention.start, end: mention.end, markdown: entries.map(toMarkdown).join("\n\n") };
}

export function toMarkdown({ signature, summary }: Help): string {
  // A signature is one line and starts with a name or a path, so it cannot close the fence.
  return `\`\`\`\n${signature.replace(/\s/g, " ")}\n\`\`\`${summary && `\n${summary}`}`;
}

function describeSupplies(supplies: readonly Supply[]): string {
  const places = supplies.slice(0, MAX_SUPPLIES).map(({ document: { path, text }, start, by }) => {
    return `- \`${path.split(/[\\/]/).slice(-3).join("/")}:${positionAt(text, start).lineno}\` (${by})`;
  });
  const more = supplies.length > MAX_SUPPLIES ? [`- and ${supplies.length - MAX_SUPPLIES} more`] : [];
  return places.length === 0 ? "Given by the application" : ["Set in", "", ...places, ...more].join("\n");
}

function describe(cursor: Cursor, mention: Mention): readonly Help[] {
  const { index, analysis } = cursor;
  const { kind, name } = mention;
  if (kind === "filter" || kind === "test") return describeBuiltin(index, kind, name);
  if (kind === "tag") {
    const owner = openTags(cursor).findLast(({ laterTags }) => laterTags.includes(name));
    return tagHelp(index.adapter.help.tags, owner?.name ?? name);
  }
  const path = mention.kind === "member" ? `${mention.owner.name}.${name}` : name;
  const [definition] = targetsOf(index, analysis, mention);
  const isRead = kind === "variable" || kind === "member";
  const provided = isRead && (!definition || definition.kind === "block") ? localsAt(cursor).get(path) : undefined;
  if (provided) return provided;
  if (!definition) {
    if (mention.kind !== "variable" || mention.binding.kind !== "context") return [];
    const entry = index.entryOf(analysis, name);
    if (entry) return [{ signature: `(data) ${spellEntry(entry)}`, summary: "Given by the application" }];
    const global = describeGlobal(index, name);
    return global.length > 0
      ? global
      : [{ signature: `(data) ${name}`, summary: describeSupplies(suppliesFor(index, analysis, mention)) }];
  }
  const { signature, summary } = describeDefinition(definition);
  const place = kind === "template" ? "" : `Defined in ${describePlace(definition)}`;
  return [{ signature, summary: summary ? `${summary}\n\n${place}` : place }];
}
