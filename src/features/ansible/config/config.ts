import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { BUNDLED_EXTENSIONS } from "../../../languages/jinja/extensions/bundled.ts";
import { statsOf } from "../../files/paths.ts";
import { compilePattern } from "../regex/pattern.ts";
import { isProgram, readPassword } from "../vault/password-files.ts";
import { ConfigFile, type ConfigFileOptions, type Setting, type SettingName } from "./file.ts";

const USUAL_PRECEDENCE =
  "all_inventory,groups_inventory,all_plugins_inventory,all_plugins_play,groups_plugins_inventory,groups_plugins_play";

const USUAL_IGNORED_ENDINGS = "~ .pyc .pyo .swp .bak .rpm .md .txt .rst .orig .cfg .retry".split(" ");

/** Where `ansible-galaxy` and the system's packages put things. */
function installed(kind: string): string[] {
  return [join(process.env.ANSIBLE_HOME ?? join(homedir(), ".ansible"), kind), join("/usr/share/ansible", kind)];
}

export function holdsPython(folder: string): boolean {
  return statsOf(folder)?.isDirectory() === true && readdirSync(folder).some((name) => name.endsWith(".py"));
}

/** The settings that Jingu cannot follow, each with a test for the values that would change a render. */
const UNSUPPORTED: readonly (readonly [name: SettingName, matters: (setting: Setting) => boolean])[] = [
  [["ANSIBLE_PRECEDENCE", "defaults.precedence"], ({ list }) => list.join() !== USUAL_PRECEDENCE],
  [
    ["ANSIBLE_VARS_ENABLED", "defaults.vars_plugins_enabled"],
    ({ list }) => !/^(?:ansible\.builtin\.)?host_group_vars$/.test(list.join()),
  ],
  [["ANSIBLE_VARS_PLUGINS", "defaults.vars_plugins"], ({ folders }) => folders.some(holdsPython)],
  [["ANSIBLE_YAML_FILENAME_EXT", "defaults.yaml_valid_extensions"], ({ list }) => list.join() !== ".yml,.yaml,.json"],
  [["ANSIBLE_VAULT_ENCRYPT_SALT", "defaults.vault_encrypt_salt"], ({ text }) => text !== ""],
];

/** What Ansible's settings mean for a render. Each is checked when it is asked for; those of a run alone never are. */
export class AnsibleConfig {
  readonly #file: ConfigFile;
  readonly #options: ConfigFileOptions;
  #isSupported = false;

  /** `folder` is the one that Ansible would run in. */
  constructor(folder: string, options: ConfigFileOptions = {}) {
    this.#file = new ConfigFile(folder, options);
    this.#options = options;
  }

  /** Throws for a setting that would give a host other variables, or a template other text. */
  refuseUnsupported(): void {
    if (this.#isSupported) return;
    for (const [name, matters] of UNSUPPORTED) {
      const setting = this.#file.get(name);
      if (setting && matters(setting)) setting.refuse("changes what Ansible renders, and Jingu does not support it");
    }
    this.#isSupported = true;
  }

  /** The same, for the settings that only a playbook's run heeds. */
  refuseUnsupportedInRun(): void {
    const root = this.ofRun("playbook_vars_root");
    if (root && root.text !== "top") root.refuse("changes where variables are read, and Jingu does not support it");
    const modules = this.ofRun("facts_modules");
    if (modules?.list.some((name) => !/(?:^|\.)(?:smart|setup)$/.test(name)))
      modules.refuse("gathers other facts than setup's, and Jingu does not support it");
  }

  /** Throws if Ansible would rename one of the groups. */
  checkGroupNames(names: Iterable<string>): void {
    const setting = this.#get("ANSIBLE_TRANSFORM_INVALID_GROUP_CHARS", "defaults.force_valid_group_names");
    if (setting?.text !== "always" && setting?.text !== "silently") return;
    const odd = [...names].find((name) => /^\d|[^\p{L}\p{N}_]/u.test(name));
    if (odd !== undefined) setting.refuse(`renames the group '${odd}', which Jingu does not; rename it yourself`);
  }

  /** Whether a variable's dict is merged into the one that it overrides. */
  get mergesDicts(): boolean {
    const setting = this.#get("ANSIBLE_HASH_BEHAVIOUR", "defaults.hash_behaviour");
    if (setting && !["replace", "merge"].includes(setting.text)) setting.refuse("must be 'replace' or 'merge'");
    return setting?.text === "merge";
  }

  /** Those that exist of the default inventories. */
  get inventory(): string[] {
    const setting = this.#get("ANSIBLE_INVENTORY", "defaults.inventory");
    return setting?.list.map((path) => setting.path(path)).filter(statsOf) ?? [];
  }

  /** Whether an entry of an inventory's folder is passed over. */
  ignoresInInventory(name: string): boolean {
    const listOf = (variable: string, key: string): string[] | undefined =>
      this.#get(variable, `inventory.${key}`, `defaults.inventory_${key}`)?.list;
    const endings = listOf("ANSIBLE_INVENTORY_IGNORE", "ignore_extensions") ?? USUAL_IGNORED_ENDINGS;
    const patterns = listOf("ANSIBLE_INVENTORY_IGNORE_REGEX", "ignore_patterns") ?? [];
    return endings.some((ending) => name.endsWith(ending)) || patterns.some((each) => compilePattern(each).find(name));
  }

  get rolesPath(): string[] {
    return (
      this.#get("ANSIBLE_ROLES_PATH", "defaults.roles_path")?.folders ?? [...installed("roles"), "/etc/ansible/roles"]
    );
  }

  get collectionsPath(): string[] {
    const setting = this.#get("ANSIBLE_COLLECTIONS_PATH", "defaults.collections_path", "defaults.collections_paths");
    return setting?.folders ?? installed("collections");
  }

  /** Where Ansible's own plugins of a kind, such as `filter`, are kept, besides those next to playbooks and roles. */
  pluginFolders(kind: string): string[] {
    const key = kind === "modules" ? "library" : `${kind}_plugins`;
    return this.#get(`ANSIBLE_${key.toUpperCase()}`, `defaults.${key}`)?.folders ?? installed(`plugins/${kind}`);
  }

  /** One of `[defaults]` that only a playbook's run heeds. */
  ofRun(key: string, variable = `ANSIBLE_${key.toUpperCase()}`): Setting | undefined {
    return this.#get(variable, `defaults.${key}`);
  }

  get extensions(): string[] {
    const setting = this.#get("ANSIBLE_JINJA2_EXTENSIONS", "defaults.jinja2_extensions");
    return (setting?.list ?? []).map((full) => {
      const name = /^jinja2\.ext\.(\w+)$/.exec(full)?.[1] ?? "";
      return BUNDLED_EXTENSIONS.has(name) ? name : (setting as Setting).refuse(`names '${full}', which Jingu lacks`);
    });
  }

  /** A file that is missing, or is a program, gives none, so that only the hosts that need its password fail. */
  readVaultPasswords(): string[] {
    const single = this.#get("ANSIBLE_VAULT_PASSWORD_FILE", "defaults.vault_password_file");
    const several = this.#get("ANSIBLE_VAULT_IDENTITY_LIST", "defaults.vault_identity_list");
    const files = several?.list.map((identity) => several.path(identity.replace(/^[^@]*@/, ""))) ?? [];
    return [...files, ...(single?.text ? [single.path()] : [])].flatMap((file) => {
      if (!statsOf(file)?.isFile()) return [];
      this.#options.onPath?.(file);
      if (!isProgram(file)) return readPassword(file);
      this.#options.note?.(`the vault's password file ${file} is a program, which Jingu does not run`);
      return [];
    });
  }

  /** The template of `ansible_managed`, which is also a format for `strftime`. */
  get managed(): string | undefined {
    const setting = this.#get(undefined, "defaults.ansible_managed");
    return setting?.text.replace(/\{\{|\}\}|\{(file|host|uid)\}|\{[^{}]*\}?|\}/g, (part, field?: string) => {
      if (field) return `{{ template_${field === "file" ? "path" : field} }}`;
      if (part === "{{" || part === "}}") return part.charAt(0);
      return setting.refuse(`has '${part}', but its fields are {file}, {host} and {uid}`);
    });
  }

  /** The variables that show the settings of a run, which `hostvars` has too. */
  get runVariables(): Record<string, unknown> {
    const tags = this.#get("ANSIBLE_RUN_TAGS", "tags.run")?.list ?? [];
    return {
      ansible_config_file: this.#file.path ?? null,
      ansible_diff_mode: this.#get("ANSIBLE_DIFF_ALWAYS", "diff.always")?.isOn ?? false,
      ansible_forks: this.#get("ANSIBLE_FORKS", "defaults.forks")?.integer ?? 5,
      ansible_run_tags: tags.length > 0 ? tags : ["all"],
      ansible_skip_tags: this.#get("ANSIBLE_SKIP_TAGS", "tags.skip")?.list ?? [],
      ansible_verbosity: this.#get("ANSIBLE_VERBOSITY", "defaults.verbosity")?.integer ?? 0,
    };
  }

  /** Those that show the settings of a task's connection. */
  get connectionVariables(): Record<string, unknown> {
    return {
      ansible_port: this.#get("ANSIBLE_REMOTE_PORT", "defaults.remote_port")?.integer,
      ansible_private_key_file: this.#get("ANSIBLE_PRIVATE_KEY_FILE", "defaults.private_key_file")?.path(),
      ansible_timeout: this.#get("ANSIBLE_TIMEOUT", "defaults.timeout")?.integer,
      ansible_user: this.#get("ANSIBLE_REMOTE_USER", "defaults.remote_user")?.text,
    };
  }

  #get(...name: SettingName): Setting | undefined {
    return this.#file.get(name);
  }
}
