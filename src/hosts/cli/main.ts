import { Command, CommanderError } from "commander";
import { VERSION } from "../../core/engine/version.ts";
import { protectInputs } from "../../features/files/protected-inputs.ts";
import * as batch from "./commands/batch.ts";
import * as check from "./commands/check.ts";
import * as compile from "./commands/compile.ts";
import * as extract from "./commands/extract.ts";
import * as format from "./commands/format.ts";
import * as lsp from "./commands/lsp.ts";
import * as play from "./commands/play.ts";
import * as render from "./commands/render.ts";
import * as types from "./commands/types.ts";
import * as vars from "./commands/vars.ts";
import { print, reportPrintError } from "./print.ts";
import { refuseRepeatedFlags } from "./repeated-flags.ts";
import { EXIT_USAGE, reportError } from "./report.ts";

const COMMANDS = new Map(Object.entries({ render, batch, play, check, vars, types, extract, format, compile, lsp }));

const program = new Command("jingu")
  .description("Jinja templates on the command line")
  .version(VERSION)
  .addHelpText("after", "\nExample:\n  jingu render switch.cfg.j2 switch.yaml -o switch.cfg")
  .configureOutput({ writeOut: print })
  .exitOverride();
// Each has dozens of options, which take time to set up.
const named = COMMANDS.get(process.argv[2] ?? "");
for (const command of named ? [named] : COMMANDS.values()) command.register(program);
for (const command of program.commands) refuseRepeatedFlags(command);
if (named !== format) protectInputs();

process.stdout.on("error", reportPrintError);
// There is nowhere left to tell of this one.
process.stderr.on("error", () => {});

// Node would end with no word, and as if all were well.
const reportStall = (): void => reportError(new Error("the command waits for a promise that nothing can settle"));
process.once("beforeExit", reportStall);
program
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) reportError(error);
    else if (error.exitCode !== 0) process.exitCode = EXIT_USAGE;
  })
  .finally(() => process.off("beforeExit", reportStall));
