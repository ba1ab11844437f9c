import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** What all panes share. Tab is left unbound, so that it moves the focus. The colours are in `editor.css`. */
export function viewing(label: string): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    syntaxHighlighting(classHighlighter),
    keymap.of([...defaultKeymap, ...searchKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}

export function editing(label: string, onChange: (text: string) => void): Extension {
  return [
    viewing(label),
    history(),
    bracketMatching(),
    highlightActiveLineGutter(),
    keymap.of(historyKeymap),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
  ];
}

export function moveTo(view: EditorView, line: number, column: number): void {
  const { doc } = view.state;
  const { from, text } = doc.line(Math.min(line, doc.lines));
  // A column counts characters, and an offset UTF-16 units.
  const anchor = from + [...text].slice(0, column - 1).join("").length;
  view.dispatch({ selection: { anchor }, scrollIntoView: true });
  view.focus();
}
