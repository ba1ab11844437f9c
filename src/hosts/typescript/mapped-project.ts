import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describeError } from "../../core/errors/describe.ts";
import { diagnostic } from "../../core/errors/diagnostics.ts";
import { requirePart } from "../../tooling/language-tooling.ts";
import { Project } from "../../tooling/project.ts";
import { type Translation, translate } from "../../tooling/typescript/translate.ts";
import type { Target } from "../../tooling/typescript/writer.ts";
import { DiskWorkspace } from "../cli/authoring/disk-workspace.ts";
import type { TemplateFile } from "../cli/authoring/template-files.ts";
import { loadTools } from "../cli/authoring/tools.ts";
import { pluginFiles } from "../cli/plugins.ts";
import { findConfig } from "../cli/settings/config-file.ts";
import { resolveToolSettings } from "../cli/settings/resolve.ts";
import { targetOf } from "./target.ts";

const MEMORY_MS = 500;

/** The templates of one `tsconfig.json`, read with the settings of the `jingu.config` beside or above it. */
export interface MappedProject {
  /** Changes when the settings do. */
  readonly identity: string;
  readonly settingFiles: readonly string[];
  translate(path: string, text: string): Translation;
}

export async function openMappedProject(
  root: string,
  compilerOptions: Target["compilerOptions"],
): Promise<MappedProject> {
  let config: string | undefined;
  try {
    config = findConfig(root);
    return await load(root, config, compilerOptions);
  } catch (error) {
    const message = describeError(error);
    return { identity: message, settingFiles: config ? [config] : [], translate: () => failure(message) };
  }
}

async function load(
  root: string,
  config: string | undefined,
  compilerOptions: Target["compilerOptions"],
): Promise<MappedProject> {
  const settings = await resolveToolSettings({ config: config ?? false });
  const { tooling, environment, declared } = await loadTools(settings);
  const rules = requirePart(tooling.typeScript, "typed templates", settings.language);
  const target = targetOf(compilerOptions);
  const settingFiles = [config ?? [], pluginFiles(settings)].flat().map((file) => resolve(file));
  const workspaces = new Map<string, DiskWorkspace>();
  // The templates of a folder share what has been looked up, but not for long, since an editor's files come and go.
  const workspaceFor = (file: TemplateFile): DiskWorkspace => {
    if (workspaces.size === 0) setTimeout(() => workspaces.clear(), MEMORY_MS).unref();
    const workspace = workspaces.get(dirname(file.path)) ?? new DiskWorkspace(environment, settings, [file]);
    workspaces.set(dirname(file.path), workspace);
    return workspace;
  };
  return {
    identity: settingFiles.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex"),
    settingFiles,
    translate(path, text) {
      try {
        const place = { path, folder: path.startsWith(root) ? root : dirname(path) };
        const workspace = workspaceFor(place);
        const project = new Project(environment, workspace, declared);
        const file = { ...workspace.fileOf(place, path), read: () => text };
        const document = project.open(file);
        if (!document.recovered) throw document.error;
        return translate(project, rules, document, target);
      } catch (error) {
        return failure(describeError(error));
      }
    },
  };
}

/** An error of the mapper itself would stop the compiler, so it becomes one of the template. */
function failure(message: string): Translation {
  const text = "export type $Variables = {}; export type $Provided = any; export type $Exports = any;";
  return {
    text,
    segments: [],
    muted: [],
    syntaxErrors: [diagnostic("failure", message, { start: 0, end: 0 })],
    problems: [],
  };
}
