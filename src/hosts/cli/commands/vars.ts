import type { Command } from "commander";
import { outputFormat } from "../authoring/arguments.ts";
import { addSettingFlags } from "../settings/flags.ts";

const EXAMPLES = `
In a path, [] stands for any item: ports[].name is the name of each port.

Examples:
  jingu vars templates/switch.cfg.j2
  jingu vars roles/core.j2 -I shared --format json
  jingu vars switch.cfg.j2 --format schema > switch.schema.json`;

export function register(program: Command): void {
  const command = program
    .command("vars")
    .description("list the variables that a template needs, through its parents, includes and imports")
    .argument("<template>", "the template's file, or - for standard input")
    .addOption(outputFormat("schema"))
    .addHelpText("after", EXAMPLES)
    .action(async (path, options) => (await import("../authoring/vars.ts")).runVars(path, options));
  addSettingFlags(command, ["parse", "check"], "globals");
}
