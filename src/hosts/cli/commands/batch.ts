import { type Command, InvalidArgumentError, Option } from "commander";
import { addDataOptions, parseCount } from "../data-options.ts";
import { addSettingFlags, collect } from "../settings/flags.ts";

const EXAMPLES = `
Each switch among the settings has an opposite, such as --no-keep-trailing-newline.

Examples:
  jingu batch device.j2 --each devices.csv --out 'out/{{ hostname }}.cfg'
  jingu batch 'templates/{{ role }}.j2' --inventory hosts.yml --out 'out/{{ inventory_hostname }}.cfg'
  jingu batch device.j2 site.yaml --each devices.jsonl --out 'out/{{ hostname }}.cfg' --shard 2/8 --check`;

export function register(program: Command): void {
  const command = program
    .command("batch")
    .description("render one file for each record, or for each host of an Ansible inventory")
    .argument("<template>", "the template's file, or a pattern that names one for each record")
    .argument("[data...]", "data files that all records share")
    .addOption(new Option("--each <records>", "a list or table, or a folder with a file each").conflicts("inventory"))
    .option("-i, --inventory <path>", "an Ansible inventory: a file or a folder (repeatable)", collect)
    .addOption(new Option("-l, --limit <pattern>", "only these hosts, such as web:&north:!web2").conflicts("each"))
    .requiredOption("-o, --out <pattern>", "each output's path, as a template")
    .option("--check", "write nothing; print a diff and exit 1 if any file would change")
    .option("--shard <k/n>", "do only the k-th of n equal parts", parseShard)
    .option("-j, --jobs <count>", "how many threads render; by default more start if the batch runs long", parseCount)
    .option("-q, --quiet", "print neither progress nor a summary")
    .addHelpText("after", EXAMPLES)
    .action(async (template, data, options) => (await import("../batch/run.ts")).runBatch(template, data, options));
  addSettingFlags(addDataOptions(command), ["parse", "compile", "render"]);
}

function parseShard(text: string): [part: number, parts: number] {
  const [, part = 0, parts = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (part < 1 || part > parts) throw new InvalidArgumentError("Give a part from 1/n to n/n, such as 2/8.");
  return [part, parts];
}
