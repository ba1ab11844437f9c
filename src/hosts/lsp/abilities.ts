import {
  type ClientCapabilities,
  CodeActionKind,
  MarkupKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";

/** What the client has said that it understands. The protocol forbids sending it anything more. */
export interface Abilities {
  readonly markdownIn: Readonly<Record<"hover" | "completion" | "signature", boolean>>;
  /** Those beyond the first version of the protocol. */
  readonly newCompletionKinds: boolean;
  readonly labelOffsets: boolean;
  readonly noActiveParameter: boolean;
  readonly nestedSymbols: boolean;
  readonly versionedEdits: boolean;
  readonly versionedDiagnostics: boolean;
  readonly prepareRename: boolean;
  /** How a quick fix can reach it, if at all. */
  readonly fixes: "actions" | "commands" | undefined;
  readonly preferredFixes: boolean;
  readonly workspaceFolders: boolean;
  readonly fileWatchers: boolean;
}

/** Its one argument is the edit. */
export const APPLY_FIX = "jingu.applyFix";

export function abilitiesOf({ textDocument, workspace }: ClientCapabilities): Abilities {
  const { hover, completion, signatureHelp, documentSymbol, publishDiagnostics, rename, codeAction } =
    textDocument ?? {};
  const signature = signatureHelp?.signatureInformation;
  return {
    markdownIn: {
      hover: prefersMarkdown(hover?.contentFormat),
      completion: prefersMarkdown(completion?.completionItem?.documentationFormat),
      signature: prefersMarkdown(signature?.documentationFormat),
    },
    newCompletionKinds: Boolean(completion?.completionItemKind?.valueSet),
    labelOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    noActiveParameter: signature?.noActiveParameterSupport === true,
    nestedSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    versionedDiagnostics: publishDiagnostics?.versionSupport === true,
    prepareRename: rename?.prepareSupport === true,
    fixes: codeAction?.codeActionLiteralSupport ? "actions" : workspace?.applyEdit ? "commands" : undefined,
    preferredFixes: codeAction?.isPreferredSupport === true,
    workspaceFolders: workspace?.workspaceFolders === true,
    fileWatchers: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
  };
}

function prefersMarkdown(formats: readonly MarkupKind[] | undefined): boolean {
  return formats?.find(MarkupKind.is) === MarkupKind.Markdown;
}

export function capabilitiesFor({ prepareRename, fixes, workspaceFolders }: Abilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    completionProvider: { triggerCharacters: [".", "|", '"', "'", "/", "<"] },
    signatureHelpProvider: { triggerCharacters: ["(", ",", ":"], retriggerCharacters: ["="] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: prepareRename ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    documentFormattingProvider: true,
    ...(fixes === "actions" && { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } }),
    ...(fixes === "commands" && { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
    ...(workspaceFolders && { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } }),
  };
}
