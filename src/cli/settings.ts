import { type Command, Option, type OptionValues } from "commander";
import { combineSettings } from "./config.ts";
import { SETTINGS, type Setting, type Settings } from "./setting-list.ts";

export type { Settings };

/** For an option that may be given several times. A variadic one would swallow the arguments after it. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Gives a subcommand the flags that all share. */
export function addSettingOptions(command: Command): Command {
  const options = [
    new Option("--config <file>", "read settings from this file, not from the nearest jingu.config"),
    new Option("--no-config", "read no jingu.config"),
    ...Object.values(SETTINGS).flatMap(optionsOf),
  ];
  for (const option of options) command.addOption(option.helpGroup("Settings:"));
  return command;
}

function optionsOf({ kind, flag, help, choices }: Setting): Option[] {
  if (flag === undefined) return [];
  const option = new Option(flag, kind === "text" && choices ? `${help} (${choices.join(", ")})` : help);
  if (kind === "switch") return [option, new Option(flag.replace("--", "--no-")).hideHelp()];
  return [kind === "text" ? option : option.argParser(collect)];
}

/** The defaults, under the `jingu.config` file, under the flags in `options`. A subcommand may add `defaults`. */
export async function resolveSettings(options: OptionValues, defaults: Partial<Settings> = {}): Promise<Settings> {
  const given = Object.entries(SETTINGS).flatMap(([key, { kind, flag }]): [string, unknown][] => {
    const value = flag && options[new Option(flag).attributeName()];
    return value === undefined ? [] : [[key, fromFlag(kind, value)]];
  });
  return combineSettings(options.config, Object.fromEntries(given), { ...defaults, offersEnv: options.env });
}

/** A flag's value in the form that the file would give. */
function fromFlag(kind: Setting["kind"], value: string[]): unknown {
  if (kind === "names") return value.flatMap((names) => names.split(/[\s,]+/)).filter(Boolean);
  if (kind !== "limits") return value;
  return Object.fromEntries(value.map((limit) => limit.split("=")).map(([name, amount]) => [name, Number(amount)]));
}
