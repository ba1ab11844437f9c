import type { Command } from "commander";
import { addPathArguments, commaSeparated, outputFormat } from "../authoring/arguments.ts";
import { addSettingOptions } from "../settings.ts";

const EXAMPLES = `
Examples:
  jingu check templates
  jingu check views --as-views --extensions loopcontrols
  jingu check templates --filters currency,markdown --format json`;

export function register(program: Command): void {
  const command = addPathArguments(program.command("check"))
    .description("find errors in templates without rendering them")
    .addOption(outputFormat())
    .option("--strict", "exit 1 on a warning too")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, options) => (await import("../authoring/check.ts")).runCheck(paths, options));
  addSettingOptions(addCheckOptions(command));
}

/** What the language server takes too. */
export function addCheckOptions(command: Command): Command {
  return command
    .option("--filters <names>", "filters that the application adds", commaSeparated)
    .option("--tests <names>", "tests that the application adds", commaSeparated)
    .option("--tags <names>", "tags that the application adds", commaSeparated)
    .option("--libraries <names>", "libraries that a Django application adds", commaSeparated)
    .option("--as-views", "check as Views would: without Ansible's filters, and with only the --extensions named");
}
