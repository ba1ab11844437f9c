import { Console } from "node:console";
import { dirname, extname, resolve } from "node:path";
import type { OptionValues } from "commander";
import { describeError } from "../../../core/errors/describe.ts";
import { homeOf } from "../../../features/ansible/playbook/repository.ts";
import { nameWithin } from "../../../features/files/paths.ts";
import type { LoadedProject, ProjectRequest, ProjectSource } from "../../lsp/project-source.ts";
import { serve } from "../../lsp/server.ts";
import { pluginFiles } from "../plugins.ts";
import { findConfig, MODULE_EXTENSIONS } from "../settings/config-file.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import { isExempt, prettierOptions } from "./format.ts";
import { LiveWorkspace } from "./live-workspace.ts";
import { withAnsibleFor } from "./repositories.ts";
import { templateFolderAbove } from "./roots.ts";
import { loadTools } from "./tools.ts";

export async function runServer(flags: OptionValues): Promise<void> {
  // A wrong flag is a usage error now, and not a message in the editor later.
  await resolveToolSettings({ ...flags, config: false });
  // What a plugin logs must not get in among the protocol's messages.
  globalThis.console = new Console(process.stderr);
  serve(process.stdin, process.stdout, projectSource(flags));
}

/** Finds projects and their settings as the other commands do, but from each file's folder. */
export function projectSource(flags: OptionValues): ProjectSource {
  const configFor = (folder: string): string | undefined =>
    flags.config === false ? undefined : flags.config === undefined ? findConfig(folder) : resolve(flags.config);
  return {
    rootOf(path, folder) {
      let config: string | undefined;
      try {
        config = flags.config === undefined ? configFor(dirname(path)) : undefined;
      } catch {
        // Loading the project meets the same error, and reports it.
        return dirname(path);
      }
      const isInside = config !== undefined && (folder === undefined || nameWithin(folder, config) !== undefined);
      return isInside ? dirname(config as string) : (folder ?? templateFolderAbove(path));
    },

    async load(request) {
      let config: string | undefined;
      try {
        config = configFor(request.root ?? dirname(request.path));
        return await loadProject(request, flags, config);
      } catch (error) {
        const fallback = await loadProject({ ...request, mayRun: () => false }, flags, undefined);
        const warnings = [`${describeError(error)}. The default settings are in use`];
        return { ...fallback, warnings, settingFiles: config === undefined ? [] : [config] };
      }
    },
  };
}

async function loadProject(
  request: ProjectRequest,
  flags: OptionValues,
  config: string | undefined,
): Promise<LoadedProject> {
  const { root, buffers, mayRun } = request;
  const isCode = config !== undefined && MODULE_EXTENSIONS.includes(extname(config).toLowerCase());
  const refused = isCode && !mayRun(config) ? [config] : [];
  const given = await resolveToolSettings({ ...flags, config: refused.length > 0 ? false : (config ?? false) });
  // A trusted file vouches for the modules that it names, wherever they lie.
  const runsModules = refused.length === 0 && mayRun(config ?? request.path);
  const modules = pluginFiles(given).map((file) => resolve(file));
  if (!runsModules) refused.push(...modules);
  const searchPath = given.searchPath.map((folder) => resolve(folder));
  const isRepository = root !== undefined && nameWithin(homeOf(request.path)?.root ?? request.path, root) !== undefined;
  const settings = withAnsibleFor(isRepository ? [request] : [], { ...given, searchPath });
  const libraries = Object.fromEntries(Object.keys(given.libraries ?? {}).map((name) => [name, null]));
  const withoutModules = { ...settings, plugins: [], libraries };
  const warnings = refused.map((file) => `${file} was not run, since it is not part of a trusted workspace`);
  const tools = await loadTools(runsModules ? settings : withoutModules).catch((error) => {
    warnings.push(`${describeError(error)}. No plugin or library is in use`);
    return loadTools(withoutModules);
  });
  return {
    ...tools,
    workspace: new LiveWorkspace(tools.environment, settings, { root, buffers }),
    settingFiles: [config ?? [], modules].flat(),
    warnings,
    async formatOptions(path, text) {
      // Prettier's configuration can be code, or name some.
      const prettier = mayRun(path) ? await import("prettier").catch(() => undefined) : undefined;
      const file = await prettier?.resolveConfigFile(path);
      const options = await prettierOptions(file && !mayRun(file) ? undefined : prettier, path);
      return isExempt(text, options) ? undefined : { ...options, ...settings };
    },
  };
}
