import type { Command } from "commander";
import { addSettingFlags } from "../settings/flags.ts";

const EXAMPLES = `
Examples:
  jingu compile templates -o src/templates.mjs
  jingu compile templates -o compiled --filters currency,markdown`;

export function register(program: Command): void {
  const command = program
    .command("compile")
    .description("turn templates into ES modules that need no compiler and no eval")
    .argument("<folder...>", "folders of templates; where two have a name, the first counts")
    .requiredOption("-o, --output <target>", "a .mjs or .js file for all templates, or a folder for a module each")
    .option("--finalize", "the application has a finalize function")
    .addHelpText("after", EXAMPLES)
    .action(async (folders, options) => (await import("../compile.ts")).runCompile(folders, options));
  addSettingFlags(command, ["parse", "compile"], "ext", "filters", "tests", "ansibleNewlines");
}
