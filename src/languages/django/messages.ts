import type { Bound } from "../../engine/language.ts";
import { byStart } from "../../errors/diagnostics.ts";
import type { DjangoSymbols } from "./bind/bind.ts";
import type { Expression, Operand, Root } from "./syntax/tree.ts";

export interface Message {
  readonly context: string | undefined;
  readonly singular: string;
  readonly plural: string | undefined;
  readonly offset: number;
  /** For the translator. */
  readonly comments: string[];
}

function textOf(node: Expression | Operand | undefined): string | undefined {
  const operand = node?.type === "Expression" ? node.operand : node;
  return operand?.type === "String" ? operand.value : undefined;
}

/** The constant messages of a template, spelt as a catalogue has them. A `Translators` comment belongs to the next one. */
export function messagesOf({ symbols }: Bound<Root, DjangoSymbols>): Message[] {
  const notes = symbols.comments.filter(({ text }) => /^\s*Translators/.test(text)).sort(byStart);
  let taken = 0;
  return symbols.messages.toSorted(byStart).flatMap((node) => {
    const singular =
      node.type === "BlockTranslate"
        ? node.singular
        : textOf(node.type === "Translate" ? node.message : node)?.replaceAll("%", "%%");
    if (!singular) return [];
    const comments: string[] = [];
    for (let note = notes[taken]; note && note.start < node.start; note = notes[++taken])
      comments.push(note.text.trim());
    const context = node.type === "String" ? undefined : textOf(node.context);
    return {
      context,
      singular,
      plural: node.type === "BlockTranslate" ? node.plural : undefined,
      offset: node.start,
      comments,
    };
  });
}
