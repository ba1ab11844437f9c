import { resolve } from "node:path";
import type { OptionValues } from "commander";
import { UsageError } from "../errors/describe.ts";
import { STDIN } from "../files/input.ts";
import { writeAtomically } from "../files/output.ts";
import { withAnsibleHint } from "./ansible-hints.ts";
import { loadData, refuseSecondStdin } from "./data.ts";
import type { DataOptions } from "./data-options.ts";
import { createEnvironment } from "./environment.ts";
import { EXIT_ERROR, note } from "./report.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import { CallLoader, findTemplate, type GivenTemplate, readTemplate } from "./templates.ts";
import { watch } from "./watch.ts";

interface RenderFlags extends DataOptions, OptionValues {
  readonly output?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly inventory?: readonly string[];
  readonly host?: string;
  readonly limit?: string;
}

export async function runRender(template: string, data: readonly string[], flags: RenderFlags): Promise<void> {
  const output = flags.output === "-" ? undefined : flags.output;
  refuseSecondStdin([template, ...data]);
  if (flags.check && output === undefined) throw new UsageError("--check needs --output, the file to compare with");
  if (output !== undefined && [template, ...data].some((input) => resolve(input) === resolve(output))) {
    throw new UsageError(`${output} is an input, and would be lost under the output`);
  }
  if (!flags.watch) {
    await deliver(await render(template, data, flags, () => {}), output, flags);
    return;
  }
  if ([template, ...data].includes(STDIN)) throw new UsageError("--watch cannot watch standard input");
  // Settings that are wrong from the start end the command, as there may be no file whose change could mend them.
  await resolveSettings(flags);
  await watch(async (onPath) => {
    const isChanged = await deliver(await render(template, data, flags, onPath), output, flags);
    if (output !== undefined && !flags.check)
      process.stderr.write(`${output}: ${isChanged ? "written" : "unchanged"}\n`);
  });
}

/** `onPath` hears of each file before it is read. */
async function render(
  template: string,
  dataFiles: readonly string[],
  flags: RenderFlags,
  onPath: (path: string) => void,
): Promise<string> {
  const settings = await resolveSettings(flags);
  const path = findTemplate(template, settings);
  for (const file of [
    path,
    ...dataFiles,
    ...settings.plugins,
    ...Object.values(settings.libraries ?? {}),
    settings.configFile ?? path,
  ])
    onPath(file);
  const { folders, template: main } = readTemplate(path, settings);
  const options = { ...flags, encoding: settings.encoding, note };
  if (settings.asAnsible) return renderAsAnsible(main, dataFiles, options, settings, onPath);
  const needy = (["inventory", "host", "limit"] as const).find((name) => flags[name] !== undefined);
  if (needy) throw new UsageError(`--${needy} needs --as-ansible`);
  const data = await loadData(dataFiles, options);
  const loader = new CallLoader(folders, [main], settings, onPath);
  const environment = await createEnvironment(settings, { loader });
  const context = settings.language === "nunjucks" ? (await import("./languages/plain-data.ts")).plainData(data) : data;
  try {
    return await loader.renderOutput(environment.getTemplate(main.name), context);
  } catch (error) {
    throw settings.language === "jinja" ? withAnsibleHint(error) : error;
  }
}

async function renderAsAnsible(
  { source, name, filename }: GivenTemplate,
  dataFiles: readonly string[],
  flags: RenderFlags,
  settings: Settings,
  onPath: (path: string) => void,
): Promise<string> {
  const ansible = await import("./as-ansible.ts");
  const passwords = ansible.readPasswords(settings);
  const variables = await ansible.loadPlayVariables(dataFiles, ansible.withVault(flags, passwords));
  const play = { inventory: flags.inventory, host: flags.host, limit: flags.limit, passwords, variables };
  const inventory = ansible.openInventory(settings, play, onPath);
  const task = { host: ansible.chooseHost(inventory, play), dest: flags.output };
  const environment = await ansible.createAnsibleEnvironment(settings, play, onPath, inventory);
  const template = environment.fromSource({ text: source, name, filename });
  return settings.plugins.length > 0 ? template.renderAsync({}, task) : template.render({}, task);
}

/** Whether the output differs from what was there. */
async function deliver(text: string, output: string | undefined, { check }: RenderFlags): Promise<boolean> {
  if (output === undefined) {
    process.stdout.write(text);
    return true;
  }
  if (!check) return writeAtomically(output, text);
  const diff = (await import("./diff.ts")).diffAgainstFile(output, text);
  if (diff === undefined) return false;
  process.stdout.write(diff);
  process.exitCode = EXIT_ERROR;
  return true;
}
