import type { Command } from "commander";
import { UsageError } from "../../core/errors/describe.ts";
import { collect, commaSeparated } from "./settings/flags.ts";

/** Of several values for a flag that takes one, commander would keep the last and drop the others. */
export function refuseRepeatedFlags(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.parseArg === collect || option.parseArg === commaSeparated) continue;
    let first: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      first ??= value;
      if (value !== first) throw new UsageError(`${option.long} takes one value, but got '${first}' and '${value}'`);
    });
  }
}
