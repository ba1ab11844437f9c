import type { BaseEnvironment } from "../../engine/environment.ts";
import { UsageError } from "../../errors/describe.ts";
import { counted } from "../../errors/numbers.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import type { CheckOptions } from "../../tooling/check.ts";
import { Checker } from "../../tooling/check.ts";
import { declaredTags } from "../../tooling/declared-tags.ts";
import { describeProblem } from "../../tooling/problems.ts";
import { type Document, Project } from "../../tooling/project.ts";
import { createEnvironment } from "../environment.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, note } from "../report.ts";
import { resolveSettings, type Settings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { authoringEnvironment, DiskWorkspace } from "./disk-workspace.ts";
import { followHeaders } from "./headers.ts";
import { findTemplates } from "./template-files.ts";

export interface CheckFlags extends PathOptions, CheckOptions {
  readonly config?: string | false | undefined;
  readonly asViews?: boolean;
}

interface Flags extends CheckFlags {
  readonly format: "text" | "json";
  readonly strict?: boolean;
}

/** `Views` have no extension and none of Ansible's filters, unless the application adds them. */
const AS_VIEWS = { extensions: [], ansible: false };

export function checkSettings(flags: CheckFlags): Promise<Settings> {
  return resolveSettings(flags, flags.asViews ? AS_VIEWS : {});
}

export async function checkEnvironment(settings: Settings, { tags }: CheckFlags): Promise<BaseEnvironment> {
  if (settings.language !== "jinja") return createEnvironment(settings);
  const environment = (await authoringEnvironment(settings)) as Environment;
  if (tags) environment.addExtension(declaredTags(tags));
  return environment;
}

export async function runCheck(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await checkSettings(flags);
  const files = findTemplates(paths, flags);
  const environment = await checkEnvironment(settings, flags);
  const workspace = new DiskWorkspace(environment, settings, files, flags);
  const project = new Project(environment, workspace);
  const open = (): Document[] => files.map((file) => project.open(workspace.fileOf(file)));
  followHeaders(project, open(), settings);
  const templates = open();
  const unreadable = templates.find(({ error }, index) => error instanceof UsageError && !files[index]?.folder);
  if (unreadable) throw unreadable.error;

  const problems = new Checker(project, flags).checkAll(templates);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (flags.format === "json") print(`${JSON.stringify(problems, null, 2)}\n`);
  else if (problems.length > 0) {
    const summary = `${counted(errors, "error")} and ${counted(problems.length - errors, "warning")}`;
    print(`${problems.map(describeProblem).join("")}${summary}\n`);
    if (problems.some(({ code }) => code === "unknown-library")) {
      note("if the application adds libraries, name them with --libraries, or load them with the setting 'libraries'");
    } else if (problems.some(({ code }) => code.startsWith("unknown-"))) {
      note(
        "if the application adds filters, tests or tags, name them with --filters, --tests and --tags, or load them with --plugin",
      );
    }
  }
  if ((flags.strict ? problems.length : errors) > 0) process.exitCode = EXIT_ERROR;
}
