import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { sortWith } from "../../../core/values/collections.ts";
import { Dict } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { dissected } from "../../../core/values/texts.ts";
import { bitLength } from "../../../python/exact.ts";
import { type Builtins, choose, reserveGenerated, subjectText, wholeNumber } from "../filters/arguments.ts";
import { Network, networkArgument, parseNetwork, widthOf } from "./network.ts";
import { compressedText } from "./notation.ts";

/** One of the networks around an address, from the one of `prefix` down to the point-to-point one. */
function supernet(host: Network, prefix: number, index = 0n): string | false {
  const chosen = (index < 0n ? host.prefix : prefix) + Number(index);
  return chosen >= prefix && (chosen < host.prefix || index === 0n) && host.resized(chosen).cidr;
}

/** One of the equal parts of a network, or without an index their number, which Ansible gives as text. */
function part(whole: Network, prefix: number, index: bigint | undefined): string | false {
  if (prefix < whole.prefix) fail(`${whole.cidr} cannot be split into the larger subnets of /${prefix}`);
  const { size } = whole.resized(prefix);
  if (index === undefined) return String(whole.size / size);
  const start = whole.at(index * size);
  return start !== undefined && new Network(whole.version, start, prefix).cidr;
}

/** Where a subnet comes among those of its size, counted from 1. */
function rank(subnet: Network, whole: Network): string {
  if (!whole.contains(subnet)) fail(`${subnet} is not in the subnet ${whole.cidr}`);
  return String((subnet.first - whole.first) / subnet.size + 1n);
}

const ipsubnet: Builtin = {
  params: ["query?", "index?"],
  run(value, query = "", index = null) {
    const network = parseNetwork(value);
    const text = subjectText(query);
    if (!network) return false;
    if (text === "") return network.textWithPrefix();
    if (!/^\d+$/.test(text)) return rank(network, networkArgument(query));
    const prefix = Number(text);
    const position = index === null ? undefined : wholeNumber(index);
    return prefix <= widthOf(network.version) && (network.size === 1n ? supernet : part)(network, prefix, position);
  },
};

function inOrder(a: Network, b: Network): number {
  return a.version - b.version || Number(a.first - b.first) || a.prefix - b.prefix;
}

/** Whether two networks are the lower and the upper half of a third. */
function areHalves(lower: Network, upper: Network): boolean {
  return lower.version === upper.version && lower.size === upper.size && (lower.first ^ upper.first) === lower.size;
}

function merge(sorted: readonly Network[]): string[] {
  const merged: Network[] = [];
  for (let network of sorted) {
    if (merged.at(-1)?.contains(network)) continue;
    for (let top = merged.at(-1); top && areHalves(top, network); top = merged.at(-1)) {
      merged.pop();
      network = top.resized(top.prefix - 1);
    }
    merged.push(network);
  }
  return merged.map(({ cidr }) => cidr);
}

/**
 * Widens the last network, by one bit at least, until it reaches the start of the first. That is netaddr 0.8's rule,
 * which can fall short of a network that holds the last one.
 */
function span(sorted: readonly Network[]): string | null {
  const [lowest, highest] = [sorted[0], sorted.at(-1)];
  if (!lowest || !highest) return null;
  if (lowest === highest) return lowest.textWithPrefix();
  if (lowest.version !== highest.version) fail("no network spans both IPv4 and IPv6 addresses");
  if (lowest.first === highest.last) return lowest.cidr;
  const shared = widthOf(lowest.version) - bitLength(lowest.first ^ highest.last);
  return highest.resized(Math.max(0, Math.min(shared, highest.prefix - 1))).cidr;
}

function listArgument(value: unknown): readonly unknown[] {
  return isStr(value) ? failType("a list of addresses", value) : itemsOf(value);
}

const cidrMerge: Builtin = {
  params: ["action?"],
  run(value, action = "merge") {
    const networks = listArgument(value).map((item) => networkArgument(item));
    return choose<(sorted: Network[]) => unknown>("action", action, { merge, span })(sortWith(networks, inOrder));
  },
};

function holding(holds: (outer: Network, inner: Network) => boolean): Builtin {
  return { params: ["test"], run: (value, test) => holds(networkArgument(value), networkArgument(test)) };
}

const reduceOnNetwork: Builtin = {
  params: ["network"],
  run(value, network) {
    const outer = networkArgument(network);
    return listArgument(value).filter((item) => outer.contains(networkArgument(item)));
  },
};

const usableRange: Builtin = {
  run(value) {
    const network = networkArgument(value);
    if (network.address !== network.first) fail(`${network} has host bits set; its network is ${network.cidr}`);
    const length = Number(network.size);
    reserveGenerated(length);
    const textOf = (address: bigint): string =>
      dissected(network.version === 4 ? network.text(address) : compressedText(address));
    const addresses = Array.from({ length }, (_, index) => textOf(network.first + BigInt(index)));
    return new Dict().set("usable_ips", addresses).set("number_of_ips", length);
  },
};

export const SUBNET_FILTERS: Builtins = {
  cidr_merge: cidrMerge,
  ipsubnet,
  network_in_network: holding((outer, inner) => outer.contains(inner)),
  network_in_usable: holding(
    (outer, inner) => outer.contains(inner) && outer.isUsable(inner.first) && outer.isUsable(inner.last),
  ),
  reduce_on_network: reduceOnNetwork,
  usable_range: usableRange,
};
