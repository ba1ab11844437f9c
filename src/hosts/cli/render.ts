import type { OptionValues } from "commander";
import { UsageError } from "../../core/errors/describe.ts";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import type { AnsibleEnvironment } from "../../features/ansible/play/ansible-environment.ts";
import { STDIN } from "../../features/files/input.ts";
import { writeAtomically } from "../../features/files/output.ts";
import { languageNamed } from "../../languages/index.ts";
import { withAnsibleHint } from "./ansible-hints.ts";
import { createEnvironment } from "./create-environment.ts";
import { dataFilesOf, loadData, refuseSecondStdin } from "./data.ts";
import type { DataOptions } from "./data-options.ts";
import { pluginFiles } from "./plugins.ts";
import { outputFile, print } from "./print.ts";
import { EXIT_ERROR, note } from "./report.ts";
import type { Secrecy } from "./secrets/mask.ts";
import { resolveSettings } from "./settings/resolve.ts";
import type { Settings } from "./settings/schema.ts";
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

interface Rendered {
  readonly text: string;
  readonly secrecy?: Secrecy | undefined;
}

export async function runRender(template: string, named: readonly string[], flags: RenderFlags): Promise<void> {
  const output = outputFile(flags.output);
  const data = dataFilesOf(named, flags);
  refuseSecondStdin([template, ...data, ...(flags.inventory ?? []), ...(flags.vaultPasswordFile ?? [])]);
  if (flags.check && output === undefined) throw new UsageError("--check needs --output, the file to compare with");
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
): Promise<Rendered> {
  const settings = await resolveSettings(flags);
  const path = findTemplate(template, settings);
  for (const file of [path, ...dataFiles, ...pluginFiles(settings), settings.configFile ?? path]) onPath(file);
  const { folders, template: main } = readTemplate(path, settings);
  const options = { ...flags, encoding: settings.encoding, note };
  if (settings.asAnsible) return renderAsAnsible(main, dataFiles, options, settings, onPath);
  const needy = (["inventory", "host", "limit"] as const).find((name) => flags[name] !== undefined);
  if (needy) throw new UsageError(`--${needy} needs --as-ansible`);
  const data = await loadData(dataFiles, options);
  const loader = new CallLoader(folders, [main], settings, onPath);
  const environment = await createEnvironment(settings, { loader });
  const context = languageNamed(settings.language).hasPlainValues
    ? (await import("../../features/data/plain-data.ts")).plainData(data)
    : data;
  try {
    return { text: await loader.renderOutput(environment.getTemplate(main.name), context) };
  } catch (error) {
    throw "ansible" in settings ? withAnsibleHint(error) : error;
  }
}

async function renderAsAnsible(
  { source, name, filename }: GivenTemplate,
  dataFiles: readonly string[],
  flags: RenderFlags,
  settings: Settings,
  onPath: (path: string) => void,
): Promise<Rendered> {
  const ansible = await import("./as-ansible.ts");
  const passwords = ansible.readPasswords(settings);
  const options = ansible.withVault(flags, passwords);
  const variables = await ansible.loadPlayVariables(dataFiles, options);
  const { host, limit, secrets } = options;
  const play = { inventory: flags.inventory, host, limit, passwords, secrets, variables };
  const inventory = ansible.openInventory(settings, play, onPath);
  const task = { host: ansible.chooseHost(inventory, play), dest: flags.output };
  const renderIn = (environment: AnsibleEnvironment): MaybePromise<string> => {
    const template = environment.fromSource({ text: source, name, filename });
    return settings.plugins.length > 0 ? template.renderAsync({}, task) : template.render({}, task);
  };
  const text = await renderIn(await ansible.createAnsibleEnvironment(settings, play, onPath, inventory));
  if (!flags.check) return { text };
  const { PlaySecrets } = await import("./secrets/play.ts");
  return { text, secrecy: new PlaySecrets(settings, play, inventory).secrecyOf(task, source, renderIn) };
}

/** Whether the output differs from what was there. */
async function deliver(
  { text, secrecy }: Rendered,
  output: string | undefined,
  { check }: RenderFlags,
): Promise<boolean> {
  if (output === undefined) {
    print(text);
    return true;
  }
  if (!check) return writeAtomically(output, text);
  const diff = await (await import("./diff.ts")).maskedDiffAgainstFile(output, text, secrecy);
  if (diff === undefined) return false;
  print(diff);
  process.exitCode = EXIT_ERROR;
  return true;
}
