import type { Builtin } from "../../../core/values/builtin.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { type Builtins, subjectText } from "../filters/arguments.ts";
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

// Unlike the filters, these tests follow Python's `ipaddress`, which has its own idea of a network and of privacy.

/** An address, or a network without host bits. */
function strictNetwork(value: unknown): Network | undefined {
  const network = /[.:]/.test(subjectText(value)) ? parseNetwork(value) : undefined;
  return network?.address === network?.first ? network : undefined;
}

function networkTest(holds: (network: Network) => boolean): Builtin {
  return {
    run(value) {
      const network = strictNetwork(value);
      return network !== undefined && holds(network);
    },
  };
}

export function addressTest(holds: (address: Network) => boolean): Builtin {
  return networkTest((network) => network.isBare && holds(network));
}

function isInside(inner: unknown, outer: unknown): boolean {
  const network = strictNetwork(inner);
  return network !== undefined && strictNetwork(outer)?.contains(network) === true;
}

function countAround(value: unknown, networks: unknown): number {
  if (isStr(networks)) failType("a list of networks", networks);
  return itemsOf(networks).filter((network) => isInside(value, network)).length;
}

const isPrivateRange = inRanges(
  "0.0.0.0/8 10.0.0.0/8 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/29 192.0.0.170/31 192.0.2.0/24 " +
    "192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 240.0.0.0/4 " +
    "::/127 100::/64 2001::/23 2001:db8::/32 fc00::/7 fe80::/10",
);
const isCarrierShared = inRanges("100.64.0.0/10");
const isReserved = inRanges("240.0.0.0/4 ::/3 4000::/2 8000::/2 c000::/3 e000::/4 f000::/5 f800::/6 fe00::/9");

function isPrivate(host: Network): boolean {
  return isPrivateRange(isMappedIpv4(host) ? new Network(4, host.address & 0xffffffffn) : host);
}

const MAC = /^(?:[\da-f]{2}([:-]?)[\da-f]{2}(?:\1[\da-f]{2}){4}|[\da-f]{4}(?:\.[\da-f]{4}){2})$/i;

export const NETWORK_TESTS: Builtins = {
  in_any_network: { params: ["networks"], run: (value, networks) => countAround(value, networks) > 0 },
  in_network: { params: ["network"], run: isInside },
  in_one_network: { params: ["networks"], run: (value, networks) => countAround(value, networks) === 1 },
  ip: networkTest(() => true),
  ip_address: addressTest(() => true),
  ipv4: networkTest(({ version }) => version === 4),
  ipv4_address: addressTest(({ version }) => version === 4),
  ipv4_hostmask: addressTest(({ version, address }) => version === 4 && hostmaskBits(address) !== undefined),
  ipv4_netmask: addressTest(({ version, address }) => version === 4 && netmaskBits(address, 4) !== undefined),
  ipv6: networkTest(({ version }) => version === 6),
  ipv6_address: addressTest(({ version }) => version === 6),
  ipv6_ipv4_mapped: addressTest(isMappedIpv4),
  ipv6_sixtofour: addressTest(isSixToFour),
  ipv6_teredo: addressTest(inRanges("2001::/32")),
  loopback: addressTest(isLoopback),
  mac: { run: (value) => MAC.test(subjectText(value)) },
  multicast: addressTest(isMulticast),
  private: addressTest(isPrivate),
  public: addressTest((address) => !isPrivate(address) && !isCarrierShared(address)),
  reserved: addressTest(isReserved),
  subnet_of: { params: ["network_b"], run: isInside },
  supernet_of: { params: ["network_b"], run: (outer, inner) => isInside(inner, outer) },
  unspecified: addressTest(({ address }) => address === 0n),
};
