import type { Variables } from "../../inventory/overriding.ts";
import type { Layer } from "../../templating/layers.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import type { Heritage } from "../reading/steps.ts";
import type { RunState } from "./run-state.ts";

/** Each of these has an older name with `ssh_`, which stands for it. */
const ALIASED = /^ansible_(?:ssh_)?(host|user|port|private_key_file)$/;
const OF_THE_PLUGIN = /^ansible_(?:(?:ssh_)?(?:timeout|pipelining)|shell_executable|module_compression)$/;

/** What Ansible fills in for a task, where the variables that are `given` say nothing of the connection. */
export function connectionOf({ parts }: RunState, host: string, { keywords }: Heritage, given: Variables): Layer {
  const get = (name: string): unknown => {
    if (!name.startsWith("ansible_")) return undefined;
    const unknown = (): Unknown => new Unknown(`${name} depends on the connection; set it in the inventory`);
    const isImplicit = !parts.inventory.graph.hosts.has(host);
    const setting = ALIASED.exec(name)?.[1] ?? name.slice("ansible_".length);
    const configured = (): unknown => parts.config.connectionVariables[`ansible_${setting}`];
    if (OF_THE_PLUGIN.test(name)) return configured() ?? unknown();
    if (setting === "python_interpreter") return isImplicit ? unknown() : undefined;
    if (setting !== "connection" && !ALIASED.test(name)) return undefined;
    if (keywords.has("delegate_to")) return unknown();
    if (setting === "connection") return keywords.get("connection") ?? "ssh";
    const alias = given.get(`ansible_${setting}`) ?? given.get(`ansible_ssh_${setting}`);
    if (setting === "host") return alias ?? unsafe(isImplicit ? "127.0.0.1" : host);
    if (setting === "port" && keywords.has("port")) return alias ?? unknown();
    return alias ?? (setting === "user" ? keywords.get("remote_user") : undefined) ?? configured();
  };
  return { get, keys: () => [] };
}
