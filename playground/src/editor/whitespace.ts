import type { Extension, Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightWhitespace, WidgetType } from "@codemirror/view";

class LineBreak extends WidgetType {
  toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), { className: "cm-lineBreak" });
  }
}

const lineBreak = Decoration.widget({ widget: new LineBreak(), side: 1 });

function markLineBreaks({ viewport, state: { doc } }: EditorView): DecorationSet {
  const marks: Range<Decoration>[] = [];
  const last = Math.min(doc.lineAt(viewport.to).number, doc.lines - 1);
  for (let line = doc.lineAt(viewport.from).number; line <= last; line++)
    marks.push(lineBreak.range(doc.line(line).to));
  return Decoration.set(marks);
}

export const visibleWhitespace: Extension = [highlightWhitespace(), EditorView.decorations.of(markLineBreaks)];
