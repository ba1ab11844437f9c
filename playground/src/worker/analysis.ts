import type { Completions } from "../../../src/tooling/editor/completion.ts";
import type { EditorDiagnostic } from "../../../src/tooling/editor/diagnostics.ts";
import { Editor } from "../../../src/tooling/editor/editor.ts";
import type { Hover } from "../../../src/tooling/editor/hover.ts";
import { MemoryWorkspace } from "../../../src/tooling/memory-workspace.ts";
import type { WorkspaceFile } from "../../../src/tooling/workspace.ts";
import type { State } from "../state.ts";
import { variablesOf } from "./data.ts";
import { environmentOf, textsOf } from "./environments.ts";

const MAX_DIAGNOSTICS = 100;

export function diagnose(state: State, name: string): EditorDiagnostic[] {
  const [editor, file] = open(state, name);
  return editor.diagnostics(file).slice(0, MAX_DIAGNOSTICS);
}

/** The tools know the names that the templates use. Where a variable fits, the data's names are added. */
export function complete(state: State, name: string, offset: number): Completions | undefined {
  const [editor, file] = open(state, name);
  const found = editor.completions(file, offset);
  if (!found?.items.some(({ kind }) => kind === "variable" || kind === "global")) return found;
  const offered = new Set(found.items.map(({ label }) => label));
  const more = namesInData(state).filter((label) => !offered.has(label));
  return { ...found, items: [...more.map((label) => ({ label, kind: "variable" as const })), ...found.items] };
}

export function explain(state: State, name: string, offset: number): Hover | undefined {
  const [editor, file] = open(state, name);
  return editor.hover(file, offset);
}

function open(state: State, name: string): [Editor, WorkspaceFile] {
  const workspace = new MemoryWorkspace(textsOf(state));
  return [new Editor(environmentOf(state), workspace), workspace.fileOf(name)];
}

function namesInData(state: State): string[] {
  try {
    return Object.keys(variablesOf(state));
  } catch {
    // The output pane says what is wrong with the data.
    return [];
  }
}
