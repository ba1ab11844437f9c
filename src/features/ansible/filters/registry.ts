import type { Builtin } from "../../../core/values/builtin.ts";
import { itemsOf, Pipeline, readAll } from "../../../core/values/iteration.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";
import { FILTERS, TESTS } from "../../../languages/jinja/library/registry.ts";
import { ADDRESS_FILTERS } from "../network/addresses.ts";
import { HARDWARE_FILTERS } from "../network/hardware.ts";
import { SUBNET_FILTERS } from "../network/subnets.ts";
import { NETWORK_TESTS } from "../network/tests.ts";
import { VLAN_FILTERS } from "../network/vlans.ts";
import { REGEX_FILTERS, REGEX_TESTS } from "../regex/filters.ts";
import type { Builtins } from "./arguments.ts";
import { DATE_FILTERS } from "./dates.ts";
import { DICT_FILTERS } from "./dicts.ts";
import { DIGEST_FILTERS } from "./digests.ts";
import { FORMAT_FILTERS } from "./formats.ts";
import { LIST_FILTERS } from "./lists.ts";
import { LOGIC_FILTERS, LOGIC_TESTS } from "./logic.ts";
import { MACHINE_FILTERS, MACHINE_TESTS } from "./machine.ts";
import { NESTED_FILTERS } from "./nested.ts";
import { NUMBER_FILTERS, NUMBER_TESTS } from "./numbers.ts";
import { PASSWORD_FILTERS, type5Password } from "./passwords.ts";
import { PATH_FILTERS, PATH_TESTS } from "./paths.ts";
import { RANDOM_FILTERS } from "./random.ts";
import { SET_FILTERS, SET_TESTS } from "./sets.ts";
import { TEXT_FILTERS } from "./text.ts";
import { URL_FILTERS, URL_TESTS } from "./urls.ts";
import { VERSION_TESTS } from "./versions.ts";

/** Ansible makes a list of every generator that a filter gives, and its templates count, index and add them. */
function givingList(filter: Builtin): Builtin {
  return {
    ...filter,
    run(...args) {
      return after(filter.run.apply(this, args), listed);
    },
  };
}

function listed(result: unknown): unknown {
  if (!(result instanceof Pipeline)) return result;
  return active.canWait ? readAll(result) : itemsOf(result);
}

const GENERATORS = ["batch", "items", "map", "reject", "rejectattr", "reverse", "select", "selectattr", "slice"];
const LISTING_FILTERS = Object.fromEntries(GENERATORS.map((name) => [name, givingList(FILTERS[name] as Builtin)]));

const BUILTIN_FILTERS: Builtins = {
  ...LISTING_FILTERS,
  ...DATE_FILTERS,
  ...DICT_FILTERS,
  ...DIGEST_FILTERS,
  ...FORMAT_FILTERS,
  ...LIST_FILTERS,
  ...LOGIC_FILTERS,
  ...MACHINE_FILTERS,
  ...NUMBER_FILTERS,
  ...PASSWORD_FILTERS,
  ...PATH_FILTERS,
  ...RANDOM_FILTERS,
  ...REGEX_FILTERS,
  ...SET_FILTERS,
  ...TEXT_FILTERS,
  ...URL_FILTERS,
};

const BUILTIN_TESTS: Builtins = {
  ...LOGIC_TESTS,
  ...MACHINE_TESTS,
  ...NUMBER_TESTS,
  ...PATH_TESTS,
  ...REGEX_TESTS,
  ...SET_TESTS,
  ...URL_TESTS,
  ...VERSION_TESTS,
};

/** These began in ansible.builtin, moved to ansible.netcommon and then to ansible.utils, and answer in all three. */
const IP_FILTERS: Builtins = { ...ADDRESS_FILTERS, ...HARDWARE_FILTERS, ...SUBNET_FILTERS };
const DEVICE_FILTERS: Builtins = { ...VLAN_FILTERS, type5_pw: type5Password };

/** Each collection's members, by what their full names start with. */
export function named(collections: Readonly<Record<string, readonly Builtins[]>>): Builtins {
  return Object.fromEntries(
    Object.entries(collections).flatMap(([prefix, groups]) =>
      groups.flatMap((group) => Object.entries(group).map(([name, builtin]) => [prefix + name, builtin])),
    ),
  );
}

export const ANSIBLE_FILTERS: Builtins = named({
  "": [BUILTIN_FILTERS, IP_FILTERS, NESTED_FILTERS, DEVICE_FILTERS],
  "ansible.builtin.": [FILTERS, BUILTIN_FILTERS, IP_FILTERS],
  "ansible.netcommon.": [IP_FILTERS, DEVICE_FILTERS],
  "ansible.utils.": [IP_FILTERS, NESTED_FILTERS],
});

export const ANSIBLE_TESTS: Builtins = named({
  "": [BUILTIN_TESTS, NETWORK_TESTS],
  "ansible.builtin.": [TESTS, BUILTIN_TESTS],
  "ansible.utils.": [NETWORK_TESTS],
});
