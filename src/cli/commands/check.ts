import type { Command } from "commander";
import { addPathArguments, commaSeparated, outputFormat } from "../authoring/arguments.ts";
import { addSettingOptions } from "../settings.ts";

const EXAMPLES = `
Examples:
  jingu check templates
  jingu check templates --filters currency,markdown --format json`;

export function register(program: Command): void {
  const command = addPathArguments(program.command("check"))
    .description("find errors in templates without rendering them")
    .addOption(outputFormat())
    .option("--filters <names>", "filters that the application adds", commaSeparated)
    .option("--tests <names>", "tests that the application adds", commaSeparated)
    .option("--strict", "exit 1 on a warning too")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, options) => (await import("../authoring/check.ts")).runCheck(paths, options));
  addSettingOptions(command);
}
