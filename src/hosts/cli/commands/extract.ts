import type { Command } from "commander";
import { addPathArgument } from "../authoring/arguments.ts";
import { addSettingFlags, collect } from "../settings/flags.ts";

const EXAMPLES = `
Examples:
  jingu extract templates -o locales/messages.pot
  jingu extract templates --keyword t --keyword tn:1,2 --comment-tag Context:`;

export function register(program: Command): void {
  const command = addPathArgument(program.command("extract"))
    .description("collect the messages to translate into a gettext .pot file")
    .option("-o, --output <file>", "write to this file, whole or not at all")
    .option("-k, --keyword <spec>", "another function to look for: name, name:1,2 or name:1c,2 (repeatable)", collect)
    .option("-c, --comment-tag <text>", "another start of comments for translators (repeatable)", collect)
    .option("--project <name>", "the project's name and version, for the header")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, options) => (await import("../authoring/extract.ts")).runExtract(paths, options));
  addSettingFlags(command, ["parse"], "ext", "tags");
}
