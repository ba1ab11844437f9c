import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { DictView } from "../../../core/values/dict.ts";
import { itemsOf, Pipeline } from "../../../core/values/iteration.ts";
import { joinText } from "../../../core/values/texts.ts";
import { toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, choose, subjectText, wholeNumber } from "../filters/arguments.ts";
import { networkArgument, parseNetwork, widthOf } from "./network.ts";
import { compressedText, hexGroups, hextets, type Version } from "./notation.ts";
import { bracketed, findQuery, type Query, usableNeighbour } from "./queries.ts";

function isSeveral(value: unknown): boolean {
  return Array.isArray(value) || value instanceof Pipeline || value instanceof DictView;
}

/** A list gives the answers that are true. */
export function ask(query: Query, value: unknown, version?: Version): unknown {
  if (isSeveral(value)) {
    return itemsOf(value)
      .map((item) => ask(query, item, version))
      .filter(isTruthy);
  }
  const network = parseNetwork(value, version);
  if (!network) return false;
  // An address given as an integer is passed on in the usual notation.
  return query(network, /[.:]/.test(toText(value)) ? value : network.toString());
}

function queryArgument(query: unknown): Query {
  return findQuery(query === null ? "" : subjectText(query));
}

function ofVersion(version: Version): Builtin {
  return { params: ["query?"], run: (value, query = "") => ask(queryArgument(query), value, version) };
}

const ipaddr: Builtin = {
  params: ["query?", "version?", "alias?"],
  run: (value, query = "", version = false) =>
    ask(
      queryArgument(query),
      value,
      isTruthy(version) ? choose<Version>("IP version", version, { 4: 4, 6: 6 }) : undefined,
    ),
};

/** Puts brackets around the IPv6 addresses for which the query holds. */
export function wrap(query: Query, value: unknown): unknown {
  if (!isSeveral(value)) return ask(bracketed, ask(query, value)) || value;
  return itemsOf(value).map((item) => (isTruthy(ask(query, item)) ? ask(bracketed, item) : item));
}

const ipwrap: Builtin = { params: ["query?"], run: (value, name = "") => wrap(queryArgument(name), value) };

const ipmath: Builtin = {
  params: ["amount"],
  run(value, amount) {
    const network = networkArgument(value);
    const sum = network.address + wholeNumber(amount);
    if (sum >> BigInt(widthOf(network.version)) === 0n) return network.text(sum);
    fail(`adding ${toText(amount)} to ${network.text()} leaves the range of IPv${network.version}`);
  },
};

const nthhost: Builtin = {
  params: ["query?"],
  run(value, index = "") {
    const network = parseNetwork(value);
    const found = index === "" ? undefined : network?.at(wholeNumber(index));
    return found !== undefined && network?.text(found);
  },
};

function nthUsable(direction: bigint): Builtin {
  return {
    params: ["offset"],
    run(value, offset) {
      const network = parseNetwork(value);
      return network ? usableNeighbour(network, direction * wholeNumber(offset)) : false;
    },
  };
}

const ip4Hex: Builtin = {
  params: ["delimiter?"],
  run: (value, delimiter = "") =>
    joinText(hexGroups(networkArgument(value, 4).address, 32, 2), toText(delimiter), String),
};

const IPV6_FORMS: Readonly<Record<string, (address: bigint) => string>> = {
  compress: compressedText,
  expand: (address) => hexGroups(address, 128, 4).join(":"),
  x509: (address) => hextets(address).join(":"),
};

const ipv6form: Builtin = {
  params: ["format"],
  run: (value, format) => choose("IPv6 form", format, IPV6_FORMS)(networkArgument(value, 6).address),
};

export const ADDRESS_FILTERS: Builtins = {
  ip4_hex: ip4Hex,
  ipaddr,
  ipmath,
  ipv4: ofVersion(4),
  ipv6: ofVersion(6),
  ipv6form,
  ipwrap,
  next_nth_usable: nthUsable(1n),
  nthhost,
  previous_nth_usable: nthUsable(-1n),
};
