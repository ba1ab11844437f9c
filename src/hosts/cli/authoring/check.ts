import type { OptionValues } from "commander";
import { UsageError } from "../../../core/errors/describe.ts";
import { counted } from "../../../core/errors/numbers.ts";
import { Checker } from "../../../tooling/checks/checker.ts";
import { describeProblem } from "../../../tooling/checks/problems.ts";
import { requirePart } from "../../../tooling/language-tooling.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, note } from "../report.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import { withAnsibleFor } from "./repositories.ts";
import { findTemplates } from "./template-files.ts";
import { loadTools, openProject } from "./tools.ts";

interface Flags extends OptionValues {
  readonly format: "text" | "json";
  readonly strict?: boolean;
  readonly types?: boolean;
}

export async function runCheck(paths: readonly string[], flags: Flags): Promise<void> {
  const given = await resolveToolSettings(flags);
  const files = findTemplates(paths, given);
  const settings = withAnsibleFor(files, given);
  const tools = await loadTools(settings);
  const { project, documents: templates } = openProject(tools, settings, files);
  const unreadable = templates.find(({ error }, index) => error instanceof UsageError && !files[index]?.folder);
  if (unreadable) throw unreadable.error;

  const { typeScript } = tools.tooling;
  let problems = new Checker(project, tools.tooling).checkAll(templates);
  if (flags.types) {
    const { withTypeErrors } = await import("../../typescript/check.ts");
    problems = withTypeErrors(problems, project, requirePart(typeScript, "--types", settings.language), templates);
  }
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
