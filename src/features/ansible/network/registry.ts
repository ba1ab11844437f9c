import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { type Builtins, onlyKeywords, wholeNumber } from "../filters/arguments.ts";
import { ADDRESS_FILTERS, ask, wrap } from "./addresses.ts";
import { HARDWARE_FILTERS } from "./hardware.ts";
import {
  hostmaskBits,
  inRanges,
  isMappedIpv4,
  isMulticast,
  Network,
  netmaskBits,
  networkArgument,
  widthOf,
} from "./network.ts";
import type { Version } from "./notation.ts";
import { QUERIES, type Query, sixToFour } from "./queries.ts";
import { addressTest } from "./tests.ts";

// What netaddr 1 and Python 3.13 call private: all that IANA's special-purpose registries say is not globally reachable.

const isSpecial = inRanges(
  "0.0.0.0/8 10.0.0.0/8 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24 192.168.0.0/16 " +
    "198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 240.0.0.0/4 " +
    "::/127 ::ffff:0:0/96 64:ff9b:1::/48 100::/64 2001::/23 2001:db8::/32 2002::/16 fc00::/7 fe80::/10",
);
const isExempt = inRanges(
  "192.0.0.9 192.0.0.10 2001:1::1 2001:1::2 2001:3::/32 2001:4:112::/48 2001:20::/28 2001:30::/28",
);
const isCarrierShared = inRanges("100.64.0.0/10");
const isNewDocumentation = inRanges("3fff::/20");

function isGlobal(host: Network): boolean {
  return (!isSpecial(host) || isExempt(host)) && !isCarrierShared(host);
}

function isMask({ address, version }: Network): boolean {
  return netmaskBits(address, version) !== undefined || hostmaskBits(address) !== undefined;
}

function ofKind(holds: (host: Network) => boolean): Query {
  return (network, given) => (holds(new Network(network.version, network.address)) ? given : null);
}

const usableWithPrefix = QUERIES["address/prefix"] as Query;

/** The queries whose answers have changed. */
const CURRENT_QUERIES = new Map<unknown, Query>([
  ["6to4", (network, given) => sixToFour(network, given, () => true)],
  ["gateway", usableWithPrefix],
  ["gw", usableWithPrefix],
  ["host", (network) => (network.size > 2n && network.address === network.first ? null : network.textWithPrefix())],
  ["hostnet", usableWithPrefix],
  ["private", ofKind((host) => !isGlobal(host))],
  ["public", ofKind((host) => isGlobal(host) && !isMulticast(host) && !isMask(host))],
  ["router", usableWithPrefix],
]);

function current(name: string, version?: Version): Builtin {
  const filter = ADDRESS_FILTERS[name] as Builtin;
  return {
    ...filter,
    run(value, queryName, ...rest) {
      if (value === null || isMapping(value)) failType("an address, or a list of them", value);
      const query = CURRENT_QUERIES.get(queryName);
      if (!query) return filter.run.call(this, value, queryName, ...rest);
      if (name === "ipwrap") return wrap(query, value);
      return ask(query, value, version ?? (rest[0] === 4 || rest[0] === 6 ? rest[0] : undefined));
    },
  };
}

/** Ansible drops a query that is not given by name. */
const ipwrap: Builtin = {
  params: ["*", "**"],
  run(value, _dropped, keywords: Keywords) {
    return current("ipwrap").run.call(this, value, ...onlyKeywords("ipwrap", keywords, ["query"]));
  },
};

/** What is no MAC address now gives `None`. */
function currentHardware(name: string): Builtin {
  const filter = HARDWARE_FILTERS[name] as Builtin;
  return {
    ...filter,
    run(value, ...args) {
      const answer = filter.run.call(this, value, ...args);
      return answer === false ? null : answer;
    },
  };
}

/** The first bits of an address, or with a negative amount the last, in groups that are counted from the left. */
const ipcut: Builtin = {
  params: ["amount"],
  run(value, given) {
    const { address, version, isBare } = networkArgument(value);
    if (!isBare) fail("'ipcut' takes an address without a prefix");
    const amount = Number(wholeNumber(given));
    const bits = address.toString(2).padStart(widthOf(version), "0");
    const groups =
      (amount < 0 ? bits.slice(amount) : bits.slice(0, amount)).match(version === 4 ? /.{1,8}/g : /.{1,16}/g) ?? [];
    return groups
      .map((group) => Number.parseInt(group, 2).toString(version === 4 ? 10 : 16))
      .join(version === 4 ? "." : ":");
  },
};

export const CURRENT_ADDRESS_FILTERS: Builtins = {
  hwaddr: currentHardware("hwaddr"),
  macaddr: currentHardware("macaddr"),
  ipaddr: current("ipaddr"),
  ipcut,
  ipwrap,
  ipv4: current("ipv4", 4),
  ipv6: current("ipv6", 6),
};

function isPublic(address: Network): boolean {
  const host = isMappedIpv4(address) ? new Network(4, address.address & 0xffffffffn) : address;
  return isGlobal(host) && !isNewDocumentation(host);
}

export const CURRENT_ADDRESS_TESTS: Builtins = {
  private: addressTest((address) => !isPublic(address) && !isCarrierShared(address)),
  public: addressTest(isPublic),
};
