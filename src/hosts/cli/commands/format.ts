import { type Command, InvalidArgumentError } from "commander";
import { addPathArgument } from "../authoring/arguments.ts";
import { addSettingFlags } from "../settings/flags.ts";

const EXAMPLES = `
Where Prettier is installed, its configuration for each file stands in for the style flags that are not given.

Examples:
  jingu format templates
  jingu format --check --print-width 100 templates
  jingu format --indent-html --language nunjucks --ext njk views
  jingu format - < page.html`;

function wholeNumber(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError("Expected a whole number below 10000.");
  return Number(text);
}

export function register(program: Command): void {
  const command = addPathArgument(program.command("format"))
    .description("tidy the inside of tags, in place, and on request indent HTML")
    .option("--check", "write nothing; list the files that would change, and exit 1 if there are any")
    .option("--print-width <columns>", "break tags that run past this column; 80 by default", wholeNumber)
    .option("--tab-width <columns>", "indent each level by this much; 2 by default", wholeNumber)
    .option("--use-tabs", "indent with tabs")
    .option("--single-quote", "prefer single quotes to double ones")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, options) => (await import("../authoring/format.ts")).runFormat(paths, options));
  addSettingFlags(command, ["parse"], "ext", "indentHtml");
}
