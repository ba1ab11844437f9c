import { candidateNames } from "../core/runtime/names.ts";
import type { EditorWorkspace, WorkspaceFile } from "./workspace.ts";

/** Templates that are given as text, each under its name. */
export class MemoryWorkspace implements EditorWorkspace {
  /** An `Editor` must be told of each change to it. */
  readonly texts: Map<string, string>;

  constructor(texts: Readonly<Record<string, string>> = {}) {
    this.texts = new Map(Object.entries(texts));
  }

  fileOf(name: string): WorkspaceFile {
    return { path: name, id: name };
  }

  read({ id }: WorkspaceFile): string {
    const text = this.texts.get(id);
    if (text === undefined) throw new Error(`there is no template '${id}'`);
    return text;
  }

  resolve(name: string, from: WorkspaceFile): WorkspaceFile | undefined {
    const found = candidateNames(name, from.id).find((candidate) => this.texts.has(candidate));
    return found === undefined ? undefined : this.fileOf(found);
  }

  files(): WorkspaceFile[] {
    return Array.from(this.texts.keys(), (name) => this.fileOf(name));
  }

  names(from: WorkspaceFile): string[] {
    return [...this.texts.keys()].filter((name) => name !== from.id);
  }

  namesNear(_name: string, from: WorkspaceFile): string[] {
    return this.names(from);
  }

  neighbours(): WorkspaceFile[] {
    return this.files();
  }
}
