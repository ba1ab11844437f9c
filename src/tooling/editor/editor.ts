import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { TemplateSyntaxError } from "../../core/errors/errors.ts";
import type { Span } from "../../core/errors/source.ts";

import { Checker } from "../checks/checker.ts";
import { failureOf } from "../checks/problems.ts";
import type { Declared } from "../declared.ts";
import type { LanguageTooling } from "../language-tooling.ts";
import { requirePart } from "../language-tooling.ts";
import { type Document, Project } from "../project.ts";
import type { Style } from "../style.ts";
import type { EditorWorkspace, WorkspaceFile } from "../workspace.ts";
import type { Analysis } from "./analysis.ts";
import { type Completions, complete } from "./completion.ts";
import { type Cursor, cursorAt } from "./cursor.ts";
import { type Edit, type EditorDiagnostic, withFixes } from "./diagnostics.ts";
import { type Hover, hover, toMarkdown } from "./hover.ts";
import type { Mention } from "./mentions.ts";
import { findDefinitions, findOccurrences, type Location, type Occurrence } from "./navigation.ts";
import { type OutlineItem, outlineOf } from "./outline.ts";
import { ProjectIndex } from "./project-index.ts";
import { Refusal } from "./refusal.ts";
import { checkRenamable, entryFor, planRename } from "./rename.ts";
import { type Signature, signaturesAt } from "./signatures.ts";
import type { Query, TextQueries } from "./text-queries.ts";

export interface Reference extends Location {
  readonly isDefinition: boolean;
}

class IndexedChecker extends Checker {
  readonly #index: ProjectIndex;

  constructor(index: ProjectIndex, { checks, typeScript }: LanguageTooling) {
    super(index.project, checks, typeScript);
    this.#index = index;
  }

  override hasChildren(document: Document): boolean {
    return this.#index.linksTo(document).some(({ dependency }) => dependency.kind === "extends");
  }
}

/**
 * Answers an editor's questions about the templates of one workspace, in any language and however broken they are.
 * Places are UTF-16 offsets. It needs nothing of Node's.
 *
 * @example
 * const workspace = new MemoryWorkspace({ "page.html": "{{ name|uper }}" });
 * new Editor(environment, tooling, workspace).diagnostics(workspace.fileOf("page.html"));
 */
export class Editor {
  readonly #index: ProjectIndex;
  readonly #tooling: LanguageTooling;

  constructor(environment: BaseEnvironment, tooling: LanguageTooling, workspace: EditorWorkspace, declared?: Declared) {
    const project = new Project(environment, workspace, declared);
    const adapter = requirePart(tooling.editor, "the editor", project.language)(environment);
    this.#index = new ProjectIndex(project, workspace, adapter, tooling.typeScript);
    this.#tooling = tooling;
  }

  /** To be called when the workspace has a new text for a file. */
  changed(file: WorkspaceFile): void {
    this.#index.changed(file);
  }

  /** To be called when files have come or gone. */
  filesChanged(): void {
    this.#index.filesChanged();
  }

  /** Does a little of the work that a later query would otherwise wait for. False once there is none left. */
  prepare(): boolean {
    return this.#index.prepare();
  }

  diagnostics(file: WorkspaceFile): EditorDiagnostic[] {
    const document = this.#index.open(file);
    const analysis = this.#index.analyse(document);
    if (!analysis) {
      const { severity, rule, code, message } = failureOf(document);
      return [{ severity, rule, code, message, start: 0, end: 0, fixes: [] }];
    }
    const { findings } = new IndexedChecker(this.#index, this.#tooling).examine(document);
    return findings.map((finding) => withFixes(analysis, finding));
  }

  /** Nothing outside the tags. */
  completions(file: WorkspaceFile, offset: number): Completions | undefined {
    return this.#atCursor(file, offset, complete) ?? this.#inText(file, offset, (queries) => queries.completions);
  }

  hover(file: WorkspaceFile, offset: number): Hover | undefined {
    const found = this.#inText(file, offset, (queries) => queries.hover);
    return found
      ? { start: found.start, end: found.end, markdown: toMarkdown(found.help) }
      : this.#atCursor(file, offset, hover);
  }

  signatures(file: WorkspaceFile, offset: number): Signature[] {
    return this.#atCursor(file, offset, signaturesAt) ?? [];
  }

  definitions(file: WorkspaceFile, offset: number): Location[] {
    return (
      this.#atMention(file, offset, findDefinitions) ??
      this.#inText(file, offset, (queries) => queries.definitions) ??
      []
    );
  }

  references(file: WorkspaceFile, offset: number): Reference[] {
    const found = this.#atMention(file, offset, (index, analysis, mention) =>
      findOccurrences(index, [{ analysis, mention }]),
    );
    return found?.map(referenceOf) ?? [];
  }

  /** The name that `rename` would change. Throws a `Refusal` for one that it cannot. */
  renamable(file: WorkspaceFile, offset: number): Span | undefined {
    return this.#atMention(file, offset, (index, analysis, mention) => {
      checkRenamable(index, analysis, mention);
      return { start: mention.start, end: mention.end };
    });
  }

  /** The places at which to write the new name. Throws a `Refusal` where that might change what is rendered. */
  rename(file: WorkspaceFile, offset: number, name: string): Location[] {
    const occurrences = this.#atMention(file, offset, (...at) => planRename(...at, name));
    if (!occurrences) throw new Refusal("there is no block, macro or variable here");
    return [...occurrences.map(referenceOf), ...occurrences.flatMap((each) => entryFor(this.#index, each))];
  }

  outline(file: WorkspaceFile): OutlineItem[] {
    const analysis = this.#analyse(file);
    return analysis ? outlineOf(analysis) : [];
  }

  /** No edit for a template that does not parse. Throws a `Refusal` for a language that has no formatter. */
  format(file: WorkspaceFile, style: Partial<Style> = {}): Edit[] {
    const [{ project, workspace }, { format }] = [this.#index, this.#tooling];
    if (!format) throw new Refusal(`the formatter cannot be used with ${project.language}`);
    const text = workspace.read(file);
    try {
      const formatted = format({ text }, { ...style, ...project.environment.options });
      return formatted === text ? [] : [{ start: 0, end: text.length, text: formatted }];
    } catch (error) {
      if (error instanceof TemplateSyntaxError) return [];
      throw error;
    }
  }

  #analyse(file: WorkspaceFile): Analysis | undefined {
    return this.#index.analyse(this.#index.open(file));
  }

  #atCursor<T>(file: WorkspaceFile, offset: number, query: (cursor: Cursor) => T): T | undefined {
    const analysis = this.#analyse(file);
    const cursor = analysis && cursorAt(this.#index, analysis, offset);
    return cursor && query(cursor);
  }

  #inText<T>(file: WorkspaceFile, offset: number, pick: (queries: TextQueries) => Query<T>): T | undefined {
    const [analysis, queries] = [this.#analyse(file), this.#tooling.textQueries?.(this.#index.project.environment)];
    return analysis && queries && pick(queries)(this.#index, analysis, offset);
  }

  #atMention<T>(
    file: WorkspaceFile,
    offset: number,
    query: (index: ProjectIndex, analysis: Analysis, mention: Mention) => T,
  ): T | undefined {
    const analysis = this.#analyse(file);
    const mention = analysis?.mentionAt(offset);
    return analysis && mention && query(this.#index, analysis, mention);
  }
}

function referenceOf({ analysis: { document }, mention: { start, end, isDefinition } }: Occurrence): Reference {
  return { document, start, end, isDefinition };
}
