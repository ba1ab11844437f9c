import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type Connection,
  type Location,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { describeError } from "../../core/errors/describe.ts";
import type { Location as Place } from "../../tooling/editor/navigation.ts";
import type { Document } from "../../tooling/project.ts";
import type { WorkspaceFile } from "../../tooling/workspace.ts";
import { type Abilities, abilitiesOf } from "./abilities.ts";
import { toDiagnostic, toRange } from "./convert.ts";
import { pathOf, realPathOf } from "./paths.ts";
import type { ProjectSource } from "./project-source.ts";
import { Projects, type ServedProject } from "./projects.ts";

/** A file that the editor has open. */
export interface OpenFile extends ServedProject {
  readonly text: TextDocument;
  readonly file: WorkspaceFile;
}

/** The editor's open files, their projects, and the diagnostics that it has been sent. */
export class Session {
  readonly projects: Projects;
  client: Abilities = abilitiesOf({});
  readonly #connection: Connection;
  readonly #documents = new TextDocuments(TextDocument);
  /** By URI, as JSON. */
  readonly #published = new Map<string, string>();
  /** The URIs whose diagnostics may be out of date, the most urgent first. */
  #stale = new Set<string>();
  #isPublishing = false;
  /** For the positions of lines. */
  readonly #texts = new WeakMap<Document, TextDocument>();

  constructor(connection: Connection, source: ProjectSource) {
    this.#connection = connection;
    this.projects = new Projects(source, { warn: (message) => this.warn(message), refresh: () => this.refresh() });
    this.#documents.onDidChangeContent(({ document }) => {
      this.projects.setText(this.#pathOf(document.uri), document.getText());
      this.#published.delete(document.uri);
      this.refresh(document.uri);
    });
    this.#documents.onDidClose(({ document: { uri } }) => {
      this.projects.setText(this.#pathOf(uri), undefined);
      this.#published.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.refresh();
    });
    this.#documents.listen(connection);
  }

  async open(uri: string): Promise<OpenFile | undefined> {
    if (!this.#documents.get(uri)) return undefined;
    const path = this.#pathOf(uri);
    const project = await this.projects.of(path);
    const text = this.#documents.get(uri);
    return text && { ...project, text, file: project.workspace.fileAt(path) };
  }

  /** An open file keeps the editor's spelling of its URI, which may go through a link. */
  locate(places: readonly Place[]): Location[] {
    const uris = new Map(this.#documents.keys().map((uri) => [realPathOf(this.#pathOf(uri)), uri]));
    return places.map((place) => {
      const { file, text: content } = place.document;
      const text =
        this.#texts.get(place.document) ??
        TextDocument.create(uris.get(file.id) ?? pathToFileURL(file.path).href, "", 0, content);
      this.#texts.set(place.document, text);
      return { uri: text.uri, range: toRange(text, place) };
    });
  }

  /** With versions where it can, so that the editor applies nothing to a text that has changed since. */
  editOf(editsByUri: ReadonlyMap<string, TextEdit[]>): WorkspaceEdit {
    if (!this.client.versionedEdits) return { changes: Object.fromEntries(editsByUri) };
    const documentChanges = Array.from(editsByUri, ([uri, edits]) => ({
      textDocument: { uri, version: this.#documents.get(uri)?.version ?? null },
      edits,
    }));
    return { documentChanges };
  }

  warn(message: string): void {
    void this.#connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: `Jingu: ${message}`,
    });
  }

  /** Any open file may depend on the one that has changed, so all are checked again, and that one first. */
  refresh(first?: string): void {
    this.#stale = new Set([first ?? [], this.#documents.keys()].flat());
    if (!this.#isPublishing) void this.#publishStale();
  }

  async #publishStale(): Promise<void> {
    this.#isPublishing = true;
    while (this.#stale.size > 0) {
      // Further edits and requests go first.
      await new Promise(setImmediate);
      const [uri = ""] = this.#stale;
      this.#stale.delete(uri);
      await this.#publish(uri).catch((error) => this.#connection.console.error(`${uri}: ${describeError(error)}`));
    }
    this.#isPublishing = false;
  }

  async #publish(uri: string): Promise<void> {
    const open = await this.open(uri);
    if (!open) return;
    const { editor, file, text } = open;
    const diagnostics = editor.diagnostics(file).map((found) => toDiagnostic(text, found));
    const json = JSON.stringify(diagnostics);
    if (this.#published.get(uri) === json) return;
    this.#published.set(uri, json);
    await this.#connection.sendDiagnostics({
      uri,
      diagnostics,
      ...(this.client.versionedDiagnostics && { version: text.version }),
    });
  }

  /** A buffer without a file counts as lying in the editor's first folder. */
  #pathOf(uri: string): string {
    return pathOf(uri) ?? join(this.projects.folders[0] ?? tmpdir(), encodeURIComponent(uri));
  }
}
