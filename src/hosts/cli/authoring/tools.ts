import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import { languageNamed } from "../../../languages/index.ts";
import type { Declared } from "../../../tooling/declared.ts";
import type { LanguageTooling } from "../../../tooling/language-tooling.ts";
import { type Document, Project } from "../../../tooling/project.ts";
import { createEnvironment } from "../create-environment.ts";
import type { Settings } from "../settings/schema.ts";
import { DiskWorkspace } from "./disk-workspace.ts";
import { followHeaders } from "./headers.ts";
import type { TemplateFile } from "./template-files.ts";

/** What the commands that only read templates work with. */
export interface Tools {
  readonly tooling: LanguageTooling;
  readonly environment: BaseEnvironment;
  readonly declared: Declared;
}

export async function loadTools(settings: Settings): Promise<Tools> {
  const { filters, tests, tags, globals, libraries = {} } = settings;
  const declared = { filters, tests, tags, globals, libraries: Object.keys(libraries) };
  const tooling = await languageNamed(settings.language).loadTooling();
  const environment = await createEnvironment(settings);
  tooling.declare?.(environment, declared);
  return { tooling, environment, declared };
}

/** The project of these files, and each of them as a document. */
export function openProject(
  { environment, declared }: Tools,
  settings: Settings,
  files: readonly TemplateFile[],
): { project: Project; documents: Document[] } {
  const workspace = new DiskWorkspace(environment, settings, files);
  const project = new Project(environment, workspace, declared);
  const open = (): Document[] => files.map((file) => project.open(workspace.fileOf(file)));
  followHeaders(project, open(), settings);
  return { project, documents: open() };
}
