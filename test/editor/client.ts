import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { scratch } from "../tools/scratch.ts";

/** Starts `jingu lsp` over a folder of these files, and talks to it as an editor would. */
export async function connect(files, { trusted = false, flags = "" } = {}) {
  const folder = scratch(files);
  const server = folder.start(`lsp --stdio ${flags}`);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name) => pathToFileURL(join(folder.cwd, name)).href;
  const diagnostics = new Map();
  const messages = [];
  connection.onNotification("textDocument/publishDiagnostics", (sent) => diagnostics.set(sent.uri, sent.diagnostics));
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.listen();
  onTestFinished(() => connection.dispose());
  const start = { processId: null, rootUri: uriOf(""), capabilities: {}, initializationOptions: { trusted } };
  await connection.sendRequest("initialize", start);
  const notify = (method, name, fields, rest) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...fields }, ...rest });
  let version = 0;
  return {
    ...folder,
    server,
    connection,
    messages,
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
          const found = diagnostics.get(uriOf(name));
          if (`${found?.map(({ code }) => code)}` !== `${codes}`)
            throw new Error(`${name} has ${JSON.stringify(found)}`);
          return found;
        },
        { timeout: 20_000, interval: 10 },
      ),
  };
}
