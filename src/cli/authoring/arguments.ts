import { type Command, Option } from "commander";

/** What the commands for template authors take alike. */

export interface PathOptions {
  readonly ext?: readonly string[];
}

export function commaSeparated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

export function addPathArguments(command: Command): Command {
  return command
    .argument("<path...>", "templates, folders of them, or - for standard input")
    .option("--ext <endings>", "in folders, take only the files with these endings, such as html,md", commaSeparated);
}

export function outputFormat(...more: string[]): Option {
  return new Option("--format <format>", "how to print the result").choices(["text", "json", ...more]).default("text");
}
