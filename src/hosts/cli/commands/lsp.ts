import { type Command, Option } from "commander";
import { addSettingFlags } from "../settings/flags.ts";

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
    .addHelpText("after", EXAMPLES)
    .action(async (options) => (await import("../authoring/lsp.ts")).runServer(options));
  addSettingFlags(command, ["parse", "check"], "ext", "indentHtml");
}
