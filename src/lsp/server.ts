import {
  CodeActionKind,
  type Connection,
  createConnection,
  type InitializeParams,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  type TextEdit,
  type WorkspaceFolder,
} from "vscode-languageserver/node";
import { VERSION } from "../engine/version.ts";
import { describeError, UsageError } from "../errors/describe.ts";
import { Refusal } from "../tooling/editor/refusal.ts";
import { toCompletionItems, toDiagnostic, toEdit, toMarkup, toRange, toSignatureHelp, toSymbol } from "./convert.ts";
import { pathOf } from "./paths.ts";
import type { ProjectSource } from "./project-source.ts";
import { type OpenFile, Session } from "./session.ts";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: [".", "|", '"', "'", "/"] },
  signatureHelpProvider: { triggerCharacters: ["(", ",", ":"], retriggerCharacters: ["="] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Speaks the Language Server Protocol on these streams. The process ends with the input, as the protocol asks. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, source: ProjectSource): void {
  const connection = createConnection(input, output);
  const session = new Session(connection, source);
  followWorkspace(connection, session);
  answerQueries(connection, session);
  connection.listen();
}

function pathsOf(items: readonly Pick<WorkspaceFolder, "uri">[]): string[] {
  return items.flatMap(({ uri }) => pathOf(uri) ?? []);
}

function followWorkspace(connection: Connection, session: Session): void {
  const { projects } = session;
  let reportsFolders = false;
  connection.onInitialize(({ workspaceFolders, rootUri, capabilities, initializationOptions }: InitializeParams) => {
    projects.folders = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    projects.isTrusted = initializationOptions?.trusted === true;
    reportsFolders = capabilities.workspace?.workspaceFolders === true;
    return { capabilities: CAPABILITIES, serverInfo: { name: "jingu", version: VERSION } };
  });
  connection.onInitialized(() => {
    if (!reportsFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      projects.folders = [...projects.folders.filter((path) => !pathsOf(removed).includes(path)), ...pathsOf(added)];
      projects.reset();
      session.refresh();
    });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => projects.diskChanged(pathsOf(changes)));
  connection.onShutdown(() => projects.close());
}

interface Request {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

function answerQueries(connection: Connection, session: Session): void {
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
    answer(({ editor, file, text }, offset, { context }) => {
      const found = editor.completions(file, offset);
      // A quote may also close a string, and a slash divide.
      const isStray = /["'/]/.test(context?.triggerCharacter ?? "") && !found?.isInString;
      return found && !isStray ? toCompletionItems(text, found) : [];
    }),
  );
  connection.onHover(
    answer(({ editor, file, text }, offset) => {
      const found = editor.hover(file, offset);
      return found && { contents: toMarkup(found.markdown), range: toRange(text, found) };
    }),
  );
  connection.onSignatureHelp(answer(({ editor, file }, offset) => toSignatureHelp(editor.signatures(file, offset))));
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
      const changes: Record<string, TextEdit[]> = {};
      for (const { uri, range } of session.locate(editor.rename(file, offset, newName))) {
        changes[uri] ??= [];
        changes[uri].push({ range, newText: newName });
      }
      return { changes };
    }),
  );
  connection.onDocumentSymbol(
    answer(({ editor, file, text }) => editor.outline(file).map((item) => toSymbol(text, item))),
  );
  connection.onDocumentFormatting(
    answer(async ({ editor, file, text, formatOptions }) => {
      const options = await formatOptions(file.path, text.getText());
      return options ? editor.format(file, options).map((edit) => toEdit(text, edit)) : [];
    }),
  );
  connection.onCodeAction(
    answer(({ editor, file, text }, _, { range }) => {
      const [start, end] = [text.offsetAt(range.start), text.offsetAt(range.end)];
      const touched = editor.diagnostics(file).filter((found) => found.start <= end && start <= found.end);
      return touched.flatMap((found) =>
        found.fixes.map(({ title, edits }) => ({
          title,
          kind: CodeActionKind.QuickFix,
          isPreferred: true,
          diagnostics: [toDiagnostic(text, found)],
          edit: { changes: { [text.uri]: edits.map((edit) => toEdit(text, edit)) } },
        })),
      );
    }),
  );
}
