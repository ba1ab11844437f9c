import { fail } from "../../../core/errors/errors.ts";
import { isStr } from "../../../core/values/markup.ts";
import { isIntegral } from "../../../core/values/numbers.ts";
import { spend } from "../../../core/values/render.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { bitLength } from "../../../python/exact.ts";
import { repr, toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { addressText, parseAddress, type Version } from "./notation.ts";

export function widthOf(version: Version): number {
  return version === 4 ? 32 : 128;
}

/** An address and the network around it, as in `192.0.2.7/24`. A bare address is a network of one. */
export class Network {
  readonly version: Version;
  readonly address: bigint;
  readonly prefix: number;
  /** Whether it was written without a prefix. */
  readonly isBare: boolean;
  readonly size: bigint;
  readonly first: bigint;
  readonly last: bigint;

  constructor(version: Version, address: bigint, prefix?: number) {
    this.version = version;
    this.address = address;
    this.prefix = prefix ?? widthOf(version);
    this.isBare = prefix === undefined;
    this.size = 1n << BigInt(widthOf(version) - this.prefix);
    this.first = address & -this.size;
    this.last = this.first + this.size - 1n;
  }

  get netmask(): bigint {
    return (1n << BigInt(widthOf(this.version))) - this.size;
  }

  get hostmask(): bigint {
    return this.size - 1n;
  }

  /** Hosts may have all but the two ends of a network, and both ends of a point-to-point link. */
  get firstUsable(): bigint {
    return this.size > 2n ? this.first + 1n : this.first;
  }

  get lastUsable(): bigint {
    return this.size > 2n ? this.last - 1n : this.last;
  }

  isUsable(address: bigint): boolean {
    return address >= this.firstUsable && address <= this.lastUsable;
  }

  contains(other: Network): boolean {
    return other.version === this.version && other.first >= this.first && other.last <= this.last;
  }

  /** The address at an index, which counts from the end if negative. */
  at(index: bigint): bigint | undefined {
    if (index >= this.size || index < -this.size) return undefined;
    return index < 0n ? this.last + 1n + index : this.first + index;
  }

  /** The network of another size around the same address. */
  resized(prefix: number): Network {
    return new Network(this.version, this.address, prefix);
  }

  text(address = this.address): string {
    return addressText(address, this.version);
  }

  textWithPrefix(address = this.address): string {
    return `${this.text(address)}/${this.prefix}`;
  }

  /** Without the host's bits: `192.0.2.0/24`. */
  get cidr(): string {
    return this.textWithPrefix(this.first);
  }

  /** With a prefix only if it was written with one. */
  toString(): string {
    return this.isBare ? this.text() : this.textWithPrefix();
  }
}

/** How many bits a mask such as `0.0.0.255` covers, if it is one. */
export function hostmaskBits(mask: bigint): number | undefined {
  if (mask === 0n) return 0;
  return (mask & (mask + 1n)) === 0n ? bitLength(mask) : undefined;
}

export function netmaskBits(mask: bigint, version: Version): number | undefined {
  const hostBits = hostmaskBits((1n << BigInt(widthOf(version))) - 1n - mask);
  return hostBits === undefined ? undefined : widthOf(version) - hostBits;
}

const DIGITS = /^\d+$/;

/** A length, a netmask or a hostmask. */
function parsePrefix(text: string, version: Version): number | undefined {
  const width = widthOf(version);
  if (DIGITS.test(text)) return Number(text) <= width ? Number(text) : undefined;
  const mask = parseAddress(text, version);
  if (mask === undefined) return undefined;
  const hostBits = hostmaskBits(mask);
  return netmaskBits(mask, version) ?? (hostBits === undefined ? undefined : width - hostBits);
}

function parseAs(version: Version, addressPart: string, prefixPart: string | undefined): Network | undefined {
  const address = DIGITS.test(addressPart) ? BigInt(addressPart) : parseAddress(addressPart, version);
  if (address === undefined || address >> BigInt(widthOf(version)) > 0n) return undefined;
  if (prefixPart === undefined) return new Network(version, address);
  const prefix = parsePrefix(prefixPart, version);
  return prefix === undefined ? undefined : new Network(version, address, prefix);
}

/** Two IPv6 addresses at their longest, and a slash. */
const MAX_LENGTH = 91;

/** Reads an address or a network. An integer is IPv4 where it fits, unless `only` asks for one version. */
export function parseNetwork(value: unknown, only?: Version): Network | undefined {
  spend(10);
  if (!isTruthy(value) || !(isStr(value) || isIntegral(value))) return undefined;
  const text = toText(value);
  if (text.length > MAX_LENGTH) return undefined;
  const slash = text.indexOf("/");
  const [address, prefix] = slash < 0 ? [text] : [text.slice(0, slash), text.slice(slash + 1)];
  return only ? parseAs(only, address, prefix) : (parseAs(4, address, prefix) ?? parseAs(6, address, prefix));
}

export function networkArgument(value: unknown, only?: Version): Network {
  requireDefined(value);
  return parseNetwork(value, only) ?? fail(`${repr(value)} is not an IP${only ? `v${only}` : ""} address or network`);
}

/** A test for lying wholly in one of some networks, which are given with spaces between them. */
export function inRanges(ranges: string): (network: Network) => boolean {
  let parsed: Network[] | undefined;
  return (network) => {
    parsed ??= ranges.split(" ").map((range) => networkArgument(range));
    return parsed.some((range) => range.contains(network));
  };
}

export const isLoopback = inRanges("127.0.0.0/8 ::1");
export const isMulticast = inRanges("224.0.0.0/4 ff00::/8");
export const isSixToFour = inRanges("2002::/16");
export const isMappedIpv4 = inRanges("::ffff:0:0/96");
