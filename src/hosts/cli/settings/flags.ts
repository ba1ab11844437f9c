import { type Command, Option as Flag, type OptionValues } from "commander";
import type { Option, Stage } from "../../../core/engine/option-schema.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import { DEFAULT_LANGUAGE, LANGUAGES } from "../../../languages/index.ts";
import { allSettings, flagOf } from "./schema.ts";
import { spelled } from "./values.ts";

/** For a flag that may be given several times. A variadic one would swallow the arguments after it. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function commaSeparated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

/** Gives a command the flags of the stages that it runs, and those of `more` settings. */
export function addSettingFlags(command: Command, stages: readonly Stage[], ...more: string[]): Command {
  const flags = [
    new Flag("--config <file>", "read settings from this file, not from the nearest jingu.config"),
    new Flag("--no-config", "read no jingu.config"),
  ];
  for (const [key, rows] of allSettings()) {
    const used = [...rows].find(([, { stage }]) => stages.includes(stage) || more.includes(key));
    if (used) flags.push(...flagsFor(key, used[1], rows.has(DEFAULT_LANGUAGE) ? "" : `in ${used[0].name}, `));
  }
  for (const flag of flags) command.addOption(flag.helpGroup("Settings:"));
  return command;
}

function flagsFor(key: string, row: Option, prefix: string): Flag[] {
  const spelling = flagOf(key, row);
  if (spelling === undefined) return [];
  const { kind, help, holdsPaths } = row;
  const choices = key === "language" ? LANGUAGES.map(({ name }) => name) : row.choices?.map(spelled);
  const summary = prefix + help.charAt(0).toLowerCase() + help.slice(1).replaceAll("`", "");
  const flag = new Flag(spelling, choices ? `${summary} (${choices.join(", ")})` : summary);
  if (kind === "boolean") return [flag, new Flag(spelling.replace("--", "--no-")).hideHelp()];
  return [kind === "text" ? flag : flag.argParser(kind === "list" && holdsPaths ? collect : commaSeparated)];
}

/** The settings among a command's flags, in the form that the file would give. */
export function settingsAmong(flags: OptionValues): PlainObject {
  const given: PlainObject = {};
  for (const [key, rows] of allSettings()) {
    const [row] = [...rows.values()] as [Option];
    const long = /--([\w-]+)/.exec(flagOf(key, row) ?? "")?.[1];
    const value = long && flags[long.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
    if (value !== undefined) given[key] = value;
  }
  return given;
}
