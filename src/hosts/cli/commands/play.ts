import type { Command } from "commander";
import { addSettingFlags, collect } from "../settings/flags.ts";

const EXAMPLES = `
It runs no module, and connects to no host. Exit codes: 1 for a failure or, with --check, a difference; 3 if some file
depends on what only a real machine could say.

Examples:
  jingu play site.yml -i inventory --facts facts --out build
  jingu play site.yml -i inventory --facts facts --out build --check`;

export function register(program: Command): void {
  const command = program
    .command("play")
    .description("write every file that an Ansible playbook would put on each host")
    .argument("<playbook>", "the playbook's file")
    .requiredOption("-o, --out <folder>", "each file goes to FOLDER/HOST/DEST")
    .option("--check", "write nothing; print a diff and exit 1 if any file would change")
    .option("-i, --inventory <path>", "an inventory: a file, a folder, or names with commas (repeatable)", collect)
    .option("-l, --limit <pattern>", "only these hosts, such as web:&north:!web2")
    .option("-e, --extra-vars <variables>", "name=value, JSON or YAML, or @file (repeatable)", collect)
    .option("-t, --tags <names>", "only the tasks with these tags (repeatable)", collect)
    .option("--skip-tags <names>", "leave out the tasks with these tags (repeatable)", collect)
    .option("--facts <folder>", "a JSON file for each host, from a fact cache or 'ansible -m setup --tree'")
    .option("-q, --quiet", "print neither progress nor a summary")
    .addHelpText("after", EXAMPLES)
    .action(async (playbook, flags) => (await import("../playbook/run.ts")).runPlaybook(playbook, flags));
  addSettingFlags(command, [], "vaultPasswordFiles", "plugins", "encoding");
}
