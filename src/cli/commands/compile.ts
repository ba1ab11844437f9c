import type { Command } from "commander";
import { commaSeparated } from "../authoring/arguments.ts";
import { addSettingOptions } from "../settings.ts";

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
    .option("--ext <endings>", "take only the files with these endings, such as html,md", commaSeparated)
    .option("--filters <names>", "filters that the application adds", commaSeparated)
    .option("--tests <names>", "tests that the application adds", commaSeparated)
    .option("--finalize", "the application has a finalize function")
    .addHelpText("after", EXAMPLES)
    .action(async (folders, options) => (await import("../compile.ts")).runCompile(folders, options));
  addSettingOptions(command);
}
