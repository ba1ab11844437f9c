import type { Environment } from "../../languages/jinja/environment.ts";
import { Extension } from "../../languages/jinja/extensions/extension.ts";
import { ANSIBLE_FILTERS, ANSIBLE_TESTS } from "./filters/registry.ts";

/**
 * Adds the filters and tests of Ansible that need no Ansible runtime, under their short and full names.
 *
 * @example
 * const env = new Environment({ extensions: [AnsibleExtension] });
 * env.fromString("{{ '192.0.2.7/24' | ipaddr('netmask') }}").render(); // "255.255.255.0"
 */
export class AnsibleExtension extends Extension {
  constructor(environment: Environment) {
    super(environment);
    this.environment.addBuiltins("filter", ANSIBLE_FILTERS);
    this.environment.addBuiltins("test", ANSIBLE_TESTS);
  }
}
