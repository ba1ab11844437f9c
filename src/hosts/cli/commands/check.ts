import type { Command } from "commander";
import { addPathArgument, outputFormat } from "../authoring/arguments.ts";
import { addSettingFlags } from "../settings/flags.ts";

const EXAMPLES = `
Examples:
  jingu check templates
  jingu check views --as-views --extensions loopcontrols
  jingu check templates --filters currency,markdown --format json`;

export function register(program: Command): void {
  const command = addPathArgument(program.command("check"))
    .description("find errors in templates without rendering them")
    .addOption(outputFormat())
    .option("--types", "also check typed templates, with the project's TypeScript")
    .option("--strict", "exit 1 on a warning too")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, options) => (await import("../authoring/check.ts")).runCheck(paths, options));
  addSettingFlags(command, ["parse", "check"], "ext");
}
