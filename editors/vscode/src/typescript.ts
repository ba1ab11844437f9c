import { type Disposable, type ExtensionContext, extensions, workspace } from "vscode";

/** The extensions that may run TypeScript 7's language server. */
const HOSTS = [
  "TypeScriptTeam.vscode-typescript",
  "TypeScriptTeam.native-preview",
  "vscode.typescript-language-features",
];
const ENDINGS = [".html", ".j2", ".jinja", ".jinja2", ".njk"];

interface Api {
  registerContentMappers?(contributor: string, contributions: readonly { extensions: string[] }[]): Disposable;
}

/**
 * TypeScript's server starts only for a script, and would not look for a template's `tsconfig.json`. This has it do so.
 * Whether the mapper then runs is for that file to say.
 */
export async function offerTemplatesToTypeScript(context: ExtensionContext): Promise<void> {
  if (!workspace.isTrusted) return;
  for (const id of HOSTS) {
    const api = await extensions.getExtension<Api | undefined>(id)?.activate();
    const registration = api?.registerContentMappers?.(context.extension.id, [{ extensions: ENDINGS }]);
    if (registration) context.subscriptions.push(registration);
  }
}
