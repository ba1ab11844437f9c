import { UsageError } from "../../core/errors/describe.ts";
import type { Mapping } from "../../core/values/kinds.ts";
import { AnsibleConfig } from "../../features/ansible/config/config.ts";
import { Inventory } from "../../features/ansible/inventory/inventory.ts";
import type { AnsibleOptions } from "../../features/ansible/play/ansible-environment.ts";
import { AnsibleEnvironment } from "../../features/ansible/play/ansible-environment.ts";
import { layered } from "../../features/ansible/play/variables.ts";
import { TAGS } from "../../features/ansible/templating/tags.ts";
import { readPassword } from "../../features/ansible/vault/password-files.ts";
import { Vault } from "../../features/ansible/vault/vault.ts";
import type { RunVariables } from "../../features/data/definitions.ts";
import { formatChooser } from "../../features/data/files.ts";
import type { Format } from "../../features/data/formats.ts";
import { DEFAULT_SYNTAX } from "../../languages/jinja/syntax/options.ts";
import { addPlugins } from "../../languages/plugins.ts";
import { parseDefinitions, readVariables } from "./data.ts";
import type { DataOptions } from "./data-options.ts";
import { environmentGlobals } from "./env-globals.ts";
import { readPlugins } from "./plugins.ts";
import { note } from "./report.ts";
import type { Settings } from "./settings/schema.ts";

/** What `--as-ansible` needs besides the settings. Plain data, so that it can go to a worker. */
export interface Play {
  readonly inventory?: readonly string[] | undefined;
  readonly host?: string | undefined;
  readonly limit?: string | undefined;
  readonly passwords?: readonly string[] | undefined;
  /** What has been decrypted of the data files. */
  readonly secrets?: ReadonlySet<string> | undefined;
  readonly variables?: RunVariables | undefined;
}

export function readPasswords({ vaultPasswordFiles = [], encoding }: Settings): string[] {
  const given = vaultPasswordFiles.map((file) => readPassword(file, encoding));
  return [...given, ...new AnsibleConfig(".", { note: given.length === 0 ? note : undefined }).readVaultPasswords()];
}

/** `options`, for files that may be encrypted and hold Ansible's tags. */
export function withVault<Options extends DataOptions>(
  options: Options,
  passwords: readonly string[],
): Options & Pick<Play, "secrets"> {
  const { parseFile, secrets } = new Vault(passwords);
  return { ...options, tags: TAGS, parseFile, secrets };
}

/** A later file's value overrides an earlier one, as in Ansible. */
export async function loadPlayVariables(
  files: readonly string[],
  options: DataOptions,
  formatOf: (path: string) => Format = formatChooser(files, options),
): Promise<RunVariables> {
  const definitions = parseDefinitions(options);
  const layers: Mapping[] = [];
  for (const file of files) layers.push(await readVariables(file, formatOf(file), options));
  return {
    definitions,
    shared: layered(layers, new AnsibleConfig(".").mergesDicts),
  };
}

export function openInventory({ encoding }: Settings, play: Play, onPath?: (path: string) => void): Inventory {
  const { inventory = new AnsibleConfig(".").inventory, host, passwords } = play;
  const hosts = inventory.length === 0 && host !== undefined ? [host] : [];
  return new Inventory(inventory, { vaultPassword: passwords, encoding, note, onPath, hosts });
}

export async function createAnsibleEnvironment(
  settings: Settings,
  play: Play = { inventory: [] },
  onPath?: (path: string) => void,
  inventory: Inventory = openInventory(settings, play, onPath),
  vault?: Vault,
): Promise<AnsibleEnvironment> {
  const { role, searchPath, sandbox, extensions, encoding, timeZone, policies } = settings as AnsibleOptions;
  const { shared = {}, definitions } = play.variables ?? {};
  const syntax = Object.entries(settings).filter(([key]) => Object.hasOwn(DEFAULT_SYNTAX, key));
  const environment = new AnsibleEnvironment({
    ...Object.fromEntries(syntax),
    ...{ role, searchPath, sandbox, extensions, encoding, timeZone, policies, inventory, definitions, onPath },
    limits: sandbox ? settings.limits : undefined,
    limit: play.limit ?? play.host,
    note,
    vault,
    defaults: shared,
  });
  for (const [name, value] of Object.entries(environmentGlobals(settings))) environment.addGlobal(name, value);
  await addPlugins(environment.jinja, await readPlugins(settings));
  return environment;
}

/** The host that `jingu render` renders for. */
export function chooseHost(inventory: Inventory, { host, limit }: Play): string | undefined {
  if (host !== undefined || inventory.sources.length === 0) return host;
  const [only, other] = inventory.select(limit);
  if (other !== undefined) throw new UsageError(`choose one of the inventory's hosts, as with --host ${only}`);
  return only;
}
