import { type Command, Option } from "commander";
import { commaSeparated } from "../authoring/arguments.ts";
import { addSettingOptions } from "../settings.ts";
import { addCheckOptions } from "./check.ts";

const EXAMPLES = `
An editor starts it, as one of:
  jingu lsp --stdio
  jingu lsp --stdio --filters currency,markdown`;

export function register(program: Command): void {
  const command = program
    .command("lsp")
    .description("serve an editor, by the Language Server Protocol")
    .option("--stdio", "talk over standard input and output, which is the only way")
    .addOption(new Option("--clientProcessId <id>", "some editors add this").hideHelp())
    .option("--ext <endings>", "search only the files with these endings, such as html,md", commaSeparated)
    .addHelpText("after", EXAMPLES)
    .action(async (options) => (await import("../authoring/lsp.ts")).runServer(options));
  addSettingOptions(addCheckOptions(command));
}
