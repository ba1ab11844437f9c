import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";
import { offerTemplatesToTypeScript } from "./typescript";

/** The last three are other extensions' names for the same files. */
const LANGUAGES = ["jinja", "jinja-html", "django-html", "django-txt", "nunjucks"];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  let starting = Promise.resolve();
  const restart = (): Promise<void> => {
    starting = starting.then(deactivate).then(() => start(context));
    return starting;
  };
  context.subscriptions.push(
    commands.registerCommand("jingu.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidGrantWorkspaceTrust(() => offerTemplatesToTypeScript(context)),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("jingu") && restart()),
  );
  await restart();
  await offerTemplatesToTypeScript(context);
}

export async function deactivate(): Promise<void> {
  // Stopping fails for a server that never started.
  await client?.dispose().catch(() => {});
  client = undefined;
}

async function start(context: ExtensionContext): Promise<void> {
  client = new LanguageClient("jingu", "Jingu", serverOptions(context), {
    documentSelector: LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
    // VS Code's own help with HTML serves this language, which package.json names as a participant.
    initializationOptions: { trusted: workspace.isTrusted, withoutHtml: ["jinja-html"] },
  });
  await client.start().catch(() => {
    window.showErrorMessage("Jingu's language server did not start. Run 'npm install jingu', or set 'jingu.path'.");
  });
}

function serverOptions({ extensionPath }: ExtensionContext): ServerOptions {
  const settings = workspace.getConfiguration("jingu");
  const path = settings.get<string>("path");
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  // The project's copy of the command is the project's code, and Windows looks for a command in the working folder.
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath) : [];
  const cwd = folders[0] ?? extensionPath;
  const module = path ? undefined : folders.map(installedAbove).find(Boolean);
  const transport = TransportKind.stdio;
  if (module) return { module, args, transport, options: { cwd } };
  // On Windows npm installs a batch file, which only a shell can run.
  const shell = process.platform === "win32";
  const quoted = (text: string): string => (shell && /\s/.test(text) ? `"${text}"` : text);
  return { command: quoted(path || "jingu"), args: args.map(quoted), transport, options: { cwd, shell } };
}

function installedAbove(folder: string): string | undefined {
  const main = join(folder, "node_modules/jingu/dist/cli/main.js");
  if (existsSync(main)) return main;
  return dirname(folder) === folder ? undefined : installedAbove(dirname(folder));
}
