import { fail } from "../../../core/errors/errors.ts";
import { int } from "../../../core/values/numbers.ts";
import { choose } from "../filters/arguments.ts";
import {
  hostmaskBits,
  inRanges,
  isLoopback,
  isMappedIpv4,
  isMulticast,
  isSixToFour,
  Network,
  netmaskBits,
  parseNetwork,
} from "./network.ts";
import { hexGroups } from "./notation.ts";

/** Answers for one network; `given` is how the template wrote it. `null` and `false` both mean no, as in Ansible. */
export type Query = (network: Network, given: unknown) => unknown;

const isLinkLocal = inRanges("169.254.0.0/16 fe80::/10");
const isPrivateUse = inRanges(
  "10.0.0.0/8 100.64.0.0/10 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 239.0.0.0/8 fc00::/7 fec0::/10",
);

function isPrivate(network: Network): boolean {
  return isPrivateUse(network) || isLinkLocal(network);
}

function isPublic({ version, address }: Network): boolean {
  const host = new Network(version, address);
  const isMask = netmaskBits(address, version) !== undefined || hostmaskBits(address) !== undefined;
  return !(isMask || isPrivate(host) || isLoopback(host) || isMulticast(host));
}

/** Whether the address names the network itself. */
function isBase({ address, first, size }: Network): boolean {
  return size > 1n && address === first;
}

/** A query that passes the value on unchanged where it holds. */
function only(holds: (network: Network) => boolean): Query {
  return (network, given) => (holds(network) ? given : null);
}

/** A query about the addresses that hosts may have. */
function aboutUsable(answer: (network: Network) => string | null): Query {
  return (network) => {
    if (network.isBare) fail(`'${network}' is not a network address: it has no prefix`);
    return network.size > 1n ? answer(network) : null;
  };
}

/** The usable address that is `distance` away from the network's own. */
export function usableNeighbour(network: Network, distance: bigint): string | null {
  const neighbour = network.address + distance;
  return network.size > 1n && network.isUsable(neighbour) ? network.text(neighbour) : null;
}

function peer(network: Network): string {
  const { address, size } = network;
  if (size !== 2n && size !== 4n) fail(`'${network}' has no peer: it is not a point-to-point network`);
  if (!network.isUsable(address)) fail(`'${network}' has no peer: it is not a host's address`);
  return network.text(address ^ (size - 1n));
}

function toIpv4(network: Network, given: unknown): unknown {
  if (network.version === 4) return given;
  if (network.prefix < 96 || (network.address >> 32n > 0n && !isMappedIpv4(network))) return false;
  return new Network(4, network.address & 0xffffffffn, network.prefix - 96).toString();
}

function toIpv6({ version, address, prefix }: Network, given: unknown): unknown {
  return version === 6 ? given : new Network(6, 0xffff00000000n | address, prefix + 96).toString();
}

export function sixToFour(network: Network, given: unknown, isAllowed = isPublic): unknown {
  if (isBase(network)) return false;
  if (network.version === 6) return isSixToFour(network) && given;
  return isAllowed(network) && `2002:${hexGroups(network.address, 32, 4).join(":")}::1/48`;
}

function reverseName(network: Network): string {
  if (network.version === 4) return `${network.text().split(".").reverse().join(".")}.in-addr.arpa.`;
  return `${hexGroups(network.address, 128, 1).reverse().join(".")}.ip6.arpa.`;
}

export function bracketed(network: Network, given: unknown): unknown {
  if (network.version === 4) return given;
  return `[${network.text()}]${network.isBare ? "" : `/${network.prefix}`}`;
}

/** A host on a network of several, or either end of a point-to-point link. */
function isInterface(network: Network): boolean {
  return network.size === 2n || network.address !== network.first;
}

const address: Query = (net) => (net.version === 4 && net.size > 2n && isBase(net) ? null : net.text());
const addressWithPrefix: Query = (net) => net.isUsable(net.address) && net.textWithPrefix();
const gateway: Query = (net) => (net.address === net.first ? null : net.textWithPrefix());
const hostmask: Query = (net) => net.text(net.hostmask);
const loopback = only((net) => isLoopback(new Network(net.version, net.address)));
const networkId: Query = (net) => net.text(net.first);
const subnet: Query = (net) => net.cidr;

export const QUERIES: Readonly<Record<string, Query>> = {
  "6to4": sixToFour,
  address,
  "address/prefix": addressWithPrefix,
  bool: () => true,
  broadcast: (net) => (net.size > 2n ? net.text(net.last) : null),
  cidr: (net) => net.textWithPrefix(),
  first_usable: aboutUsable((net) => net.text(net.firstUsable)),
  gateway,
  gw: gateway,
  host: (net) => (isBase(net) && (net.version === 6 || net.size > 2n) ? null : net.textWithPrefix()),
  "host/prefix": addressWithPrefix,
  hostmask,
  hostnet: gateway,
  int: (net) => (net.isBare ? int(net.address) : `${net.address}/${net.prefix}`),
  ip: address,
  "ip/prefix": (net) => (isInterface(net) ? net.textWithPrefix() : null),
  ip_netmask: (net) => (isInterface(net) ? `${net.text()} ${net.text(net.netmask)}` : null),
  ipv4: toIpv4,
  ipv6: toIpv6,
  last_usable: aboutUsable((net) => net.text(net.lastUsable)),
  "link-local": only(isLinkLocal),
  lo: loopback,
  loopback,
  multicast: only(isMulticast),
  net: (net) => (isBase(net) ? net.cidr : null),
  netmask: (net) => net.text(net.netmask),
  network: networkId,
  "network/prefix": subnet,
  network_id: networkId,
  network_netmask: (net) => `${net.text(net.first)} ${net.text(net.netmask)}`,
  network_wildcard: (net) => `${net.text(net.first)} ${net.text(net.hostmask)}`,
  next_usable: aboutUsable((net) => usableNeighbour(net, 1n)),
  peer,
  prefix: (net) => net.prefix,
  previous_usable: aboutUsable((net) => usableNeighbour(net, -1n)),
  private: only(isPrivate),
  public: only(isPublic),
  range_usable: aboutUsable((net) => `${net.text(net.firstUsable)}-${net.text(net.lastUsable)}`),
  revdns: reverseName,
  router: gateway,
  size: (net) => int(net.size),
  size_usable: (net) => (net.size > 1n ? int(net.lastUsable - net.firstUsable + 1n) : 0),
  subnet,
  type: (net) => (isBase(net) ? "network" : "address"),
  unicast: only((net) => !isMulticast(net)),
  v4: toIpv4,
  v6: toIpv6,
  version: (net) => net.version,
  wildcard: hostmask,
  wrap: bracketed,
};

function byIndex(index: bigint): Query {
  return (network) => {
    if (network.size === 1n) return network.toString();
    const found = network.at(index);
    return found !== undefined && network.textWithPrefix(found);
  };
}

/** The query that the argument of `ipaddr` stands for: none, a name, an index, or a network to lie in. */
export function findQuery(text: string): Query {
  if (text === "") return (network) => network.toString();
  if (Object.hasOwn(QUERIES, text)) return QUERIES[text] as Query;
  if (/^[+-]?\d{1,40}$/.test(text)) return byIndex(BigInt(text));
  const range = parseNetwork(text);
  return range ? only((network) => range.contains(network)) : choose("address query", text, QUERIES);
}
