import type { Command } from "commander";
import { addDataOptions } from "../data-options.ts";
import { runRender } from "../render.ts";
import { addSettingFlags, collect } from "../settings/flags.ts";

const EXAMPLES = `
Each switch among the settings has an opposite, such as --no-keep-trailing-newline.

Examples:
  jingu render switch.cfg.j2 site.yaml switch.yaml -o switch.cfg
  jingu render motd.j2 -D host.name=web1 --env
  jingu render app.conf.j2 --as-ansible --role roles/app -i hosts --host web1
  cat ports.csv | jingu render ports.j2 - --format csv`;

export function register(program: Command): void {
  const command = program
    .command("render")
    .description("render a template, or a folder of them, with data")
    .argument("<template>", "the template's file, a folder, or - for standard input")
    .argument("[data...]", "data files, or - for standard input; later ones merge over earlier ones")
    .option("-o, --output <file>", "write to this file, whole or not at all; for a folder, to this folder")
    .option("--check", "write nothing; print a diff and exit 1 if the output file would change")
    .option("-w, --watch", "render again whenever a template or data file changes")
    .option("-i, --inventory <path>", "with --as-ansible, an inventory: a file or a folder (repeatable)", collect)
    .option("--host <name>", "with --as-ansible, the host to render for")
    .option("-l, --limit <pattern>", "with --as-ansible, the play's hosts; by default only --host")
    .addHelpText("after", EXAMPLES)
    .action(runRender);
  addSettingFlags(addDataOptions(command), ["parse", "compile", "render"]);
}
