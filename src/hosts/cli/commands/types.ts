import type { Command } from "commander";
import { addSettingFlags } from "../settings/flags.ts";

const EXAMPLES = `
Examples:
  jingu types templates -o src/templates.d.ts
  jingu types templates -o src/templates.d.ts --global site,current_user --check`;

export function register(program: Command): void {
  const command = program
    .command("types")
    .description("write TypeScript declarations of the data that each template needs")
    .argument("<folder...>", "the folders of the loader, in its order")
    .option("-o, --output <file>", "write to this .d.ts file, not to standard output")
    .option("--check", "write nothing; show the difference and exit 1 if the file is out of date")
    .option("--watch", "write again whenever a template changes")
    .addHelpText("after", EXAMPLES)
    .action(async (folders, options) => (await import("../authoring/types.ts")).runTypes(folders, options));
  addSettingFlags(command, ["parse", "check"], "ext", "globals");
}
