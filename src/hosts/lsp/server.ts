import {
  type CodeAction,
  CodeActionKind,
  type Command,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type InitializeParams,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
  type TextEdit,
  WorkspaceEdit,
  type WorkspaceFolder,
} from "vscode-languageserver/node";
import { VERSION } from "../../core/engine/version.ts";
import { describeError, UsageError } from "../../core/errors/describe.ts";
import { valueFor } from "../../tooling/editor/grouping.ts";
import { Refusal } from "../../tooling/editor/refusal.ts";
import { APPLY_FIX, abilitiesOf, capabilitiesFor } from "./abilities.ts";
import {
  toCompletionItems,
  toDiagnostic,
  toEdit,
  toFlatSymbols,
  toMarkup,
  toRange,
  toSignatureHelp,
  toSymbol,
} from "./convert.ts";
import { HtmlHelp } from "./html.ts";
import { pathOf } from "./paths.ts";
import type { ProjectSource } from "./project-source.ts";
import { type OpenFile, Session } from "./session.ts";

/** Speaks the Language Server Protocol on these streams. The process ends with the input, as the protocol asks. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, source: ProjectSource): void {
  const connection = createConnection(input, output);
  const session = new Session(connection, source);
  const html = new HtmlHelp();
  followWorkspace(connection, session, html);
  answerQueries(connection, session, html);
  connection.listen();
}

function pathsOf(items: readonly Pick<WorkspaceFolder, "uri">[]): string[] {
  return items.flatMap(({ uri }) => pathOf(uri) ?? []);
}

function followWorkspace(connection: Connection, session: Session, html: HtmlHelp): void {
  const { projects } = session;
  connection.onInitialize(({ workspaceFolders, rootUri, capabilities, initializationOptions }: InitializeParams) => {
    projects.folders = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    projects.isTrusted = initializationOptions?.trusted === true;
    session.client = abilitiesOf(capabilities);
    html.configure(capabilities, initializationOptions?.withoutHtml);
    return { capabilities: capabilitiesFor(session.client), serverInfo: { name: "jingu", version: VERSION } };
  });
  connection.onInitialized(() => {
    if (session.client.fileWatchers) {
      // A template may include a file of any name, and the editor may see what this process cannot, as on a network drive.
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] })
        .catch((error) => connection.console.warn(`the editor watches no files: ${describeError(error)}`));
    }
    if (!session.client.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      projects.folders = [...projects.folders.filter((path) => !pathsOf(removed).includes(path)), ...pathsOf(added)];
      projects.reset();
      session.refresh();
    });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => projects.reported(pathsOf(changes)));
  connection.onShutdown(() => projects.close());
}

interface Request {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

function answerQueries(connection: Connection, session: Session, html: HtmlHelp): void {
  const answer =
    <Params extends Request, Result>(
      query: (open: OpenFile, offset: number, params: Params) => Result | Promise<Result>,
    ) =>
    async (params: Params): Promise<NonNullable<Result> | null> => {
      const open = await session.open(params.textDocument.uri);
      try {
        return (open && (await query(open, params.position ? open.text.offsetAt(params.position) : 0, params))) ?? null;
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof UsageError)) throw error;
        throw new ResponseError(LSPErrorCodes.RequestFailed, describeError(error));
      }
    };

  connection.onCompletion(
    answer(async (open, offset, { context }) => {
      const found = open.editor.completions(open.file, offset);
      const inHtml = await html.completions(open, offset);
      // In a tag, a quote may also close a string, a slash divide, and `<` compare.
      const isStray = /["'/<]/.test(context?.triggerCharacter ?? "") && !found?.isInString && inHtml.length === 0;
      return found && !isStray ? [...toCompletionItems(open.text, found, session.client), ...inHtml] : inHtml;
    }),
  );
  connection.onHover(
    answer((open, offset) => {
      const found = open.editor.hover(open.file, offset);
      if (!found) return html.hover(open, offset);
      return { contents: toMarkup(found.markdown, session.client.markdownIn.hover), range: toRange(open.text, found) };
    }),
  );
  connection.onSignatureHelp(
    answer(({ editor, file }, offset) => toSignatureHelp(editor.signatures(file, offset), session.client)),
  );
  connection.onDefinition(answer(({ editor, file }, offset) => session.locate(editor.definitions(file, offset))));
  connection.onReferences(
    answer(({ editor, file }, offset, { context }) =>
      session.locate(
        editor.references(file, offset).filter((found) => context.includeDeclaration || !found.isDefinition),
      ),
    ),
  );
  connection.onPrepareRename(
    answer(({ editor, file, text }, offset) => {
      const span = editor.renamable(file, offset);
      return span && toRange(text, span);
    }),
  );
  connection.onRenameRequest(
    answer(({ editor, file }, offset, { newName }) => {
      const edits = new Map<string, TextEdit[]>();
      for (const { uri, range } of session.locate(editor.rename(file, offset, newName))) {
        valueFor(edits, uri, (): TextEdit[] => []).push({ range, newText: newName });
      }
      return session.editOf(edits);
    }),
  );
  connection.onDocumentSymbol(
    answer(({ editor, file, text }) => {
      const items = editor.outline(file);
      return session.client.nestedSymbols ? items.map((item) => toSymbol(text, item)) : toFlatSymbols(text, items);
    }),
  );
  connection.onDocumentFormatting(
    answer(async ({ editor, file, text, formatOptions }) => {
      const options = await formatOptions(file.path, text.getText());
      return options ? editor.format(file, options).map((edit) => toEdit(text, edit)) : [];
    }),
  );
  connection.onCodeAction(
    answer(({ editor, file, text }, _, { range, context }) => {
      const { fixes, preferredFixes } = session.client;
      const isWanted = context.only?.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty);
      if (!fixes || isWanted === false) return [];
      const [start, end] = [text.offsetAt(range.start), text.offsetAt(range.end)];
      const touched = editor.diagnostics(file).filter((found) => found.start <= end && start <= found.end);
      return touched.flatMap((found) =>
        found.fixes.map(({ title, edits }): CodeAction | Command => {
          const edit = session.editOf(new Map([[text.uri, edits.map((each) => toEdit(text, each))]]));
          if (fixes === "commands") return { title, command: APPLY_FIX, arguments: [edit] };
          const diagnostics = [toDiagnostic(text, found)];
          return {
            title,
            kind: CodeActionKind.QuickFix,
            diagnostics,
            edit,
            ...(preferredFixes && { isPreferred: true }),
          };
        }),
      );
    }),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_FIX || !WorkspaceEdit.is(edit)) {
      throw new ResponseError(ErrorCodes.InvalidParams, `the only command is '${APPLY_FIX}', which takes an edit`);
    }
    await connection.workspace.applyEdit(edit);
  });
}
