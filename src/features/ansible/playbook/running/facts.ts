import { readdirSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../../../core/errors/describe.ts";
import { dictGet } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { asJson } from "../../../data/files.ts";
import { type FileOptions, isFolder, readDocument } from "../../inventory/files.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { namedEntries } from "../../inventory/yaml.ts";
import { gaps, type Layer } from "../../templating/layers.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";

/** By host, its facts as `setup` gives them. */
export type FactsByHost = Readonly<Record<string, object>>;

const PREFIX = "ansible_";

/** What `setup` finds on most machines. These outrank the inventory's variables of the same names. */
const USUAL_FACTS =
  "all_ipv4_addresses all_ipv6_addresses apparmor architecture bios_date bios_vendor bios_version board_name board_serial board_vendor chassis_serial chassis_vendor cmdline date_time default_ipv4 default_ipv6 device_links devices distribution distribution_file_variety distribution_major_version distribution_minor_version distribution_release distribution_version dns domain effective_group_id effective_user_id env fips form_factor fqdn hostname interfaces is_chroot kernel kernel_version lo loadavg local lsb lvm machine machine_id memfree_mb memory_mb memtotal_mb mounts nodename os_family pkg_mgr proc_cmdline processor processor_cores processor_count processor_nproc processor_threads_per_core processor_vcpus product_name product_serial product_uuid product_version python python_version real_group_id real_user_id selinux selinux_python_present service_mgr swapfree_mb swaptotal_mb system system_vendor systemd uptime_seconds user_dir user_gecos user_gid user_id user_shell user_uid userspace_architecture userspace_bits virtualization_role virtualization_type";

/** Variables that look like facts, and are none. */
const NOT_A_FACT =
  /^ansible_(?:become|ssh_(?!host_key_.*_public)|winrm|psrp|httpapi|paramiko|su(?:do)?(?:_|$)|shell_|loop|index_var|failed_|parent_role|role_|collection_name|async_dir|remote_tmp|private_key|.*_interpreter$|(?:user|host|port|connection|password|timeout|pipelining|managed|limit|network_os)$)/;

/** The folder of a fact cache, or of `ansible -m setup --tree`. Each file is read when its host is first needed. */
export function factReader(
  source: string | FactsByHost,
  options: FileOptions,
): (host: string) => Variables | undefined {
  if (typeof source !== "string")
    return (host) => (Object.hasOwn(source, host) ? factsIn(source[host], host) : undefined);
  if (!isFolder(source)) throw new UsageError(`the facts ${source} are not a folder with a file for each host`);
  const names = new Set(readdirSync(source));
  return (host) => {
    const name = [host, `${host}.json`, `s1_${host}`].find((each) => names.has(each));
    return name === undefined ? undefined : factsIn(readDocument(join(source, name), options), join(source, name));
  };
}

function factsIn(content: unknown, file: string): Variables {
  const part = (key: string): unknown => (isMapping(content) ? dictGet(content, key) : undefined);
  if (part("unreachable") === true || part("failed") === true) return new Map();
  const payload = part("__payload__");
  const facts = typeof payload === "string" ? asJson(payload) : (part("ansible_facts") ?? content);
  return new Map(namedEntries(facts, file, "a host's facts").map(([name, value]) => [name, unsafe(value)]));
}

/** As `ansible_facts` has it. */
export function shortFactName(name: string): string {
  return name.startsWith(PREFIX) && name !== "ansible_local" ? name.slice(PREFIX.length) : name;
}

/** One host's facts, under both their spellings. */
export class Facts {
  /** As variables. */
  readonly long: Variables = new Map();
  /** As keys of `ansible_facts`. */
  readonly short: Variables = new Map();
  /** The facts that a machine has and that were not given, as variables: under the inventory's, and over them. */
  rareGaps: Layer | undefined;
  usualGaps: Layer | undefined;
  shortGaps: Layer | undefined;

  set(name: string, value: unknown): void {
    // A machine cannot say how to connect to it.
    if (!NOT_A_FACT.test(name)) this.long.set(name, value);
    this.short.set(shortFactName(name), value);
  }

  add(facts: Variables | undefined): void {
    for (const [name, value] of facts ?? []) this.set(name, value);
  }

  /** They have been replaced by others, which are unknown. */
  forget(cause: Unknown): void {
    for (const name of [...this.long.keys()]) this.set(name, cause);
  }

  /** After `setup`, what was not given is unknown, unless all that `setup` finds was given. */
  gather(host: string, task: string): void {
    const given = (name: string): unknown[] =>
      listOf((this.short.get(name) as { __ansible_unsafe?: unknown } | undefined)?.__ansible_unsafe);
    if (given("gather_subset").includes("all") && this.short.has("python")) return;
    const unknown = (name: string): Unknown =>
      new Unknown(`the fact ${name} of ${host} is gathered at ${task}; give it with --facts`);
    const interfaces = given("interfaces").map((name) => String(name).replace(/[-:]/g, "_"));
    const mayExist = (name: string): boolean =>
      !this.short.has("interfaces") ||
      interfaces.includes(name) ||
      /^(?:\*|ssh_host_key_|bios_|board_|chassis_|distribution_)/.test(name);
    this.usualGaps = gaps((name) => (usualNames().has(name) ? unknown(name) : undefined), [...usualNames()]);
    this.rareGaps = gaps((name) => {
      const isFact = name.startsWith(PREFIX) && !NOT_A_FACT.test(name) && mayExist(name.slice(PREFIX.length));
      return isFact ? unknown(name) : undefined;
    }, []);
    this.shortGaps = gaps((name) => {
      const isUsual = usualNames().has(name.startsWith(PREFIX) ? name : PREFIX + name);
      return isUsual || mayExist(name) ? unknown(name) : undefined;
    });
  }
}

let usual: ReadonlySet<string> | undefined;

function usualNames(): ReadonlySet<string> {
  usual ??= new Set(USUAL_FACTS.split(" ").map((name) => PREFIX + name));
  return usual;
}
