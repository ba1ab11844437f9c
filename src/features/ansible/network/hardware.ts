import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { int } from "../../../core/values/numbers.ts";
import { repr } from "../../../python/text.ts";
import { type Builtins, choose, subjectText } from "../filters/arguments.ts";
import { parseNetwork } from "./network.ts";
import { hexGroups, withoutPadding } from "./notation.ts";

/** Six, three, two or one group of digits. Groups may lack their leading zeros. */
const MAC = /^(?:\w{1,2}(?:[:-]\w{1,2}){5}|\w{1,4}(?:[:.-]\w{1,4}){2}|\w{5,6}[:-]\w{5,6}|\w{11,12})$/;

function parseMac(value: unknown): bigint | undefined {
  const text = subjectText(value);
  if (!MAC.test(text) || /[g-z_]/i.test(text)) return undefined;
  const groups = text.split(/[:.-]/);
  return BigInt(`0x${groups.map((group) => group.padStart(12 / groups.length, "0")).join("")}`);
}

const windows = (mac: bigint): string => hexGroups(mac, 48, 2).join("-").toUpperCase();
const postgres = (mac: bigint): string => hexGroups(mac, 48, 6).join(":");

const NOTATIONS: Readonly<Record<string, (mac: bigint) => unknown>> = {
  bare: (mac) => hexGroups(mac, 48, 2).join("").toUpperCase(),
  cisco: (mac) => hexGroups(mac, 48, 4).join("."),
  eui48: windows,
  int,
  linux: (mac) => hexGroups(mac, 48, 2).join(":"),
  pgsql: postgres,
  postgresql: postgres,
  psql: postgres,
  unix: (mac) => hexGroups(mac, 48, 2).map(withoutPadding).join(":"),
  win: windows,
};

const hwaddr: Builtin = {
  params: ["query?", "alias?"],
  run(value, query = "") {
    const mac = parseMac(value);
    if (query === "") return mac !== undefined && value;
    if (query === "bool") return mac !== undefined;
    return choose("MAC address format", query, NOTATIONS)(mac ?? fail(`${repr(value)} is not a MAC address`));
  },
};

/** RFC 4291: `fffe` goes in the middle, and the bit that marks a local address is flipped. */
function interfaceId(mac: bigint): bigint {
  return (((mac >> 24n) << 40n) | (0xfffen << 24n) | (mac & 0xffffffn)) ^ (1n << 57n);
}

const slaac: Builtin = {
  params: ["query?"],
  run(value, query = "") {
    const [network, mac] = [parseNetwork(value), parseMac(query)];
    if (network?.version !== 6 || mac === undefined) return false;
    return network.text(BigInt.asUintN(128, network.first + interfaceId(mac)));
  },
};

export const HARDWARE_FILTERS: Builtins = { hwaddr, macaddr: hwaddr, slaac };
