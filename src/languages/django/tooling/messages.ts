import { UsageError } from "../../../core/errors/describe.ts";
import { byStart } from "../../../core/errors/diagnostics.ts";
import type { Source } from "../../../core/errors/source.ts";
import type { Extractor, Markers, Message } from "../../../tooling/messages.ts";
import { bind } from "../bind/bind.ts";
import { dialectOf } from "../dialect.ts";
import { settingsOf } from "../runtime/settings.ts";
import { parse } from "../syntax/parse.ts";
import type { Expression, Operand } from "../syntax/tree.ts";
import { withStandIns } from "./stand-ins.ts";

export function djangoExtractor({ functions, commentTags }: Markers): Extractor {
  if (functions.length + commentTags.length > 0)
    throw new UsageError("--keyword and --comment-tag cannot be used with django");
  return (source, { options }) => ({ text: source.text, messages: messagesOf(source, options) });
}

function textOf(node: Expression | Operand | undefined): string | undefined {
  const operand = node?.type === "Expression" ? node.operand : node;
  return operand?.type === "String" ? operand.value : undefined;
}

/** The constant messages of a template, spelt as a catalogue has them. A `Translators` comment belongs to the next one. */
function messagesOf(source: Source, options: object): Message[] {
  const dialect = withStandIns(dialectOf(settingsOf(options).libraries), source.text);
  const symbols = bind(parse(source, dialect, false).tree);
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
