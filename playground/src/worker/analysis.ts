import type { EditorDiagnostic } from "../../../src/tooling/editor/diagnostics.ts";
import { Editor } from "../../../src/tooling/editor/editor.ts";
import type { Hover } from "../../../src/tooling/editor/hover.ts";
import { MemoryWorkspace } from "../../../src/tooling/memory-workspace.ts";
import type { WorkspaceFile } from "../../../src/tooling/workspace.ts";
import type { State } from "../state.ts";
import { environmentOf, TOOLING, textsOf } from "./environments.ts";

const MAX_DIAGNOSTICS = 100;

export function diagnose(state: State, name: string): EditorDiagnostic[] {
  const [editor, file] = open(state, name);
  return editor.diagnostics(file).slice(0, MAX_DIAGNOSTICS);
}

export function explain(state: State, name: string, offset: number): Hover | undefined {
  const [editor, file] = open(state, name);
  return editor.hover(file, offset);
}

function open(state: State, name: string): [Editor, WorkspaceFile] {
  const workspace = new MemoryWorkspace(textsOf(state));
  return [new Editor(environmentOf(state), TOOLING[state.language], workspace), workspace.fileOf(name)];
}
