import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { Declared } from "../../tooling/declared.ts";
import type { LanguageTooling } from "../../tooling/language-tooling.ts";
import type { FormatOptions } from "../../tooling/style.ts";
import type { EditorWorkspace, WorkspaceFile } from "../../tooling/workspace.ts";

/** What the server needs of whoever starts it: settings, and files. All paths are absolute. */
export interface ProjectSource {
  /** The folder of the project that a file belongs to, if any. `folder` is the editor's, around the file. */
  rootOf(path: string, folder: string | undefined): string | undefined;
  /** Settings that are wrong give a warning and the defaults, and no error. */
  load(request: ProjectRequest): Promise<LoadedProject>;
}

export interface ProjectRequest {
  readonly root: string | undefined;
  /** The file for which the project is wanted. */
  readonly path: string;
  /** The editor's texts, by real path. The server keeps them up to date. */
  readonly buffers: ReadonlyMap<string, string>;
  /** Whether the user trusts this file, so that the code which it is or names may be run. */
  mayRun(path: string): boolean;
}

export interface LoadedProject {
  readonly environment: BaseEnvironment;
  readonly workspace: ServedWorkspace;
  readonly tooling: LanguageTooling;
  readonly declared: Declared;
  /** The project is loaded again when one of these changes. */
  readonly settingFiles: readonly string[];
  readonly warnings: readonly string[];
  /** Nothing for a file that is not to be formatted. */
  formatOptions(path: string, text: string): Promise<FormatOptions | undefined>;
}

/** The id of each file is its real path. */
export interface ServedWorkspace<File extends WorkspaceFile = WorkspaceFile> extends EditorWorkspace<File> {
  /** The file need not exist. */
  fileAt(path: string): File;
  /** Whether a change at this path may be a template that has come or gone. */
  needsRescan(path: string): boolean;
  /** Lists the files again. */
  rescan(): void;
  /** Those in which a change matters. */
  folders(): Iterable<string>;
}
