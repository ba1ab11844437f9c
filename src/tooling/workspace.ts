import type { Supplies } from "./supplies.ts";

/** A file as a workspace knows it. A workspace may keep more in it, such as the folders that its names refer to. */
export interface WorkspaceFile {
  /** As it is shown. */
  readonly path: string;
  /** The same for all ways to reach one file. */
  readonly id: string;
}

/** Where the tools get templates from: a disk, an editor's buffers, or both. */
export interface Workspace<File extends WorkspaceFile = WorkspaceFile> {
  /** Throws if the file cannot be read. */
  read(file: File): string;
  /** The file that `from` means by this template name. */
  resolve(name: string, from: File): File | undefined;
  /** The template names that exist near where `resolve` looked, for suggestions. */
  namesNear(name: string, from: File): string[];
  /** The other templates of the project that the file belongs to. */
  neighbours(file: File): Iterable<File>;
  suppliesOf?(file: File): Supplies | undefined;
}

/** An editor also asks about the project as a whole. */
export interface EditorWorkspace<File extends WorkspaceFile = WorkspaceFile> extends Workspace<File> {
  files(): Iterable<File>;
  /** The names by which `from` can mention the other templates. */
  names(from: File): Iterable<string>;
}
