import { UsageError } from "../../errors/describe.ts";
import { counted } from "../../errors/numbers.ts";
import type { CheckOptions } from "../../tooling/check.ts";
import { Checker } from "../../tooling/check.ts";
import { declaredTags } from "../../tooling/declared-tags.ts";
import { describeProblem } from "../../tooling/problems.ts";
import { Project } from "../../tooling/project.ts";
import { EXIT_ERROR, note } from "../report.ts";
import { resolveSettings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { authoringEnvironment, DiskWorkspace } from "./disk-workspace.ts";
import { findTemplates } from "./template-files.ts";

interface Flags extends PathOptions, CheckOptions {
  readonly format: "text" | "json";
  readonly strict?: boolean;
  readonly asViews?: boolean;
  readonly tags?: readonly string[];
}

/** `Views` have no extension and none of Ansible's filters, unless the application adds them. */
const AS_VIEWS = { extensions: [], ansible: false };

export async function runCheck(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveSettings(flags, flags.asViews ? AS_VIEWS : {});
  const files = findTemplates(paths, flags);
  const environment = await authoringEnvironment(settings);
  if (flags.tags) environment.addExtension(declaredTags(flags.tags));
  const workspace = new DiskWorkspace(environment, settings, files, flags);
  const project = new Project(environment, workspace);
  const templates = files.map((file) => project.open(workspace.fileOf(file)));
  const unreadable = templates.find(({ error }, index) => error instanceof UsageError && !files[index]?.folder);
  if (unreadable) throw unreadable.error;

  const problems = new Checker(project, flags).checkAll(templates);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (flags.format === "json") process.stdout.write(`${JSON.stringify(problems, null, 2)}\n`);
  else if (problems.length > 0) {
    const summary = `${counted(errors, "error")} and ${counted(problems.length - errors, "warning")}`;
    process.stdout.write(`${problems.map(describeProblem).join("")}${summary}\n`);
    if (problems.some(({ code }) => code.startsWith("unknown-"))) {
      note(
        "if the application adds filters, tests or tags, name them with --filters, --tests and --tags, or load them with --plugin",
      );
    }
  }
  if ((flags.strict ? problems.length : errors) > 0) process.exitCode = EXIT_ERROR;
}
