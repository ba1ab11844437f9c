import { type Command, Option } from "commander";

export function addPathArgument(command: Command): Command {
  return command.argument("<path...>", "templates, folders of them, or - for standard input");
}

export function outputFormat(...more: string[]): Option {
  return new Option("--format <format>", "how to print the result").choices(["text", "json", ...more]).default("text");
}
