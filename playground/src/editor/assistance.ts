import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { EditorDiagnostic } from "../../../src/tooling/editor/diagnostics.ts";
import type { State } from "../state.ts";
import type { Store } from "../store.ts";
import { create } from "../view/dom.ts";
import type { WorkerClient } from "../worker-client.ts";

/** Diagnostics, completion and help for one file, from the engine's tools in a worker. */
export function assistance(worker: WorkerClient, store: Store, name: string): Extension {
  let checked: State | undefined;

  async function diagnose(view: EditorView): Promise<Diagnostic[]> {
    checked = store.state;
    try {
      const found = (await worker.run("diagnose", store.state, name)) ?? [];
      return found.map((diagnostic) => toDiagnostic(diagnostic, view));
    } catch (error) {
      return [{ from: 0, to: 0, severity: "info", message: `This file was not checked. ${(error as Error).message}` }];
    }
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{ID_Continue}|."']/u)) return null;
    const found = await worker.run("complete", store.state, name, context.pos);
    if (!found) return null;
    const options = found.items.map(({ label, kind, signature, summary }) => ({
      label,
      detail: kind,
      ...(signature && { info: () => help(`\`${signature}\`\n${summary ?? ""}`) }),
    }));
    return { from: found.start, options };
  }

  async function explain(_view: EditorView, offset: number): Promise<Tooltip | null> {
    const found = await worker.run("explain", store.state, name, offset);
    return found ? { pos: found.start, end: found.end, create: () => ({ dom: help(found.markdown) }) } : null;
  }

  return [
    linter(diagnose, { delay: 300, needsRefresh: () => checked !== store.state }),
    keymap.of(lintKeymap),
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(explain, { hideOnChange: true }),
  ];
}

function toDiagnostic({ start, end, severity, message, fixes }: EditorDiagnostic, view: EditorView): Diagnostic {
  const { doc } = view.state;
  const actions = fixes.map(({ title, edits }) => ({
    name: title,
    apply(): void {
      // The offsets of a fix hold only for the text that was checked.
      if (view.state.doc !== doc) return;
      view.dispatch({ changes: edits.map((edit) => ({ from: edit.start, to: edit.end, insert: edit.text })) });
      view.focus();
    },
  }));
  return { from: Math.min(start, doc.length), to: Math.min(end, doc.length), severity, message, actions };
}

/** The tools' Markdown has only code in it. All of it stays text, since it quotes the templates. */
function help(markdown: string): HTMLElement {
  const parts = markdown.replace(/```\n(.*)\n```/g, "`$1`").split("`");
  const nodes = parts.map((part, index) => (index % 2 === 1 ? create("code", {}, part) : part));
  return create("div", { className: "help" }, ...nodes);
}
