import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { scratch } from "../commands/scratch.ts";

const markdown = ["markdown", "plaintext"];

/** Those of an editor of today. */
export const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: markdown },
    completion: { completionItem: { documentationFormat: markdown }, completionItemKind: { valueSet: [21] } },
    signatureHelp: {
      signatureInformation: {
        documentationFormat: markdown,
        parameterInformation: { labelOffsetSupport: true },
        noActiveParameterSupport: true,
      },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    publishDiagnostics: { versionSupport: true },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, isPreferredSupport: true },
  },
  workspace: {
    workspaceEdit: { documentChanges: true },
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
};

/** Starts `jingu lsp` over a folder of these files, and talks to it as an editor would. `root` is the folder that it has open. */
export async function connect(
  files,
  { trusted = false, flags = "", root = "", capabilities = { textDocument: CAPABILITIES.textDocument } } = {},
) {
  const folder = scratch(files);
  const server = folder.start(`lsp --stdio ${flags}`);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name) => pathToFileURL(join(folder.cwd, name)).href;
  const diagnostics = new Map();
  const messages = [];
  const requests = [];
  connection.onRequest((method, params) => {
    requests.push({ method, params });
    return method === "workspace/applyEdit" ? { applied: true } : null;
  });
  connection.onNotification("textDocument/publishDiagnostics", (sent) => diagnostics.set(sent.uri, sent));
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.listen();
  onTestFinished(() => connection.dispose());
  const start = {
    processId: null,
    rootUri: root === null ? null : uriOf(root),
    capabilities,
    initializationOptions: { trusted },
  };
  const offered = (await connection.sendRequest("initialize", start)).capabilities;
  await connection.sendNotification("initialized", {});
  const notify = (method, name, fields, rest) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...fields }, ...rest });
  let version = 0;
  return {
    ...folder,
    server,
    connection,
    messages,
    requests,
    offered,
    published: (name) => diagnostics.get(uriOf(name)),
    uriOf,
    open: (name, text = files[name]) => notify("didOpen", name, { languageId: "html", version: ++version, text }),
    change: (name, text) => notify("didChange", name, { version: ++version }, { contentChanges: [{ text }] }),
    close: (name) => notify("didClose", name),
    ask: (method, name, [line, character] = [0, 0], rest = {}) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
        ...rest,
      }),
    /** Waits until the file's diagnostics have just these codes. */
    settles: (name, ...codes) =>
      vi.waitFor(
        () => {
          const found = diagnostics.get(uriOf(name))?.diagnostics;
          if (`${found?.map(({ code }) => code)}` !== `${codes}`)
            throw new Error(`${name} has ${JSON.stringify(found)}`);
          return found;
        },
        { timeout: 20_000, interval: 10 },
      ),
  };
}
