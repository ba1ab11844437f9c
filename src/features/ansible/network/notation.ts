// IP addresses as text and as integers.

export type Version = 4 | 6;

const OCTET = "(0|[1-9]\\d{0,2})";
const DOTTED = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);
const HEXTET = /^[\da-f]{1,4}$/i;

/** Takes four decimal octets only. Programs disagree on what `10.1` and `010.0.0.1` mean. */
function parseIpv4(text: string): bigint | undefined {
  const match = DOTTED.exec(text);
  if (!match) return undefined;
  let value = 0;
  for (let index = 1; index <= 4; index++) {
    const octet = Number(match[index]);
    if (octet > 255) return undefined;
    value = value * 256 + octet;
  }
  return BigInt(value);
}

function parseIpv6(text: string): bigint | undefined {
  const lastField = text.lastIndexOf(":") + 1;
  const embedded = parseIpv4(text.slice(lastField));
  const halves = (embedded === undefined ? text : `${text.slice(0, lastField)}0:0`).split("::");
  const [head = [], tail = []] = halves.map((half) => (half === "" ? [] : half.split(":")));
  const omitted = 8 - head.length - tail.length;
  if (halves.length > 2 || (halves.length === 2 ? omitted < 1 : omitted !== 0)) return undefined;
  const fields = [...head, ...Array<string>(omitted).fill("0"), ...tail];
  if (!fields.every((field) => HEXTET.test(field))) return undefined;
  return BigInt(`0x${fields.map((field) => field.padStart(4, "0")).join("")}`) | (embedded ?? 0n);
}

export function parseAddress(text: string, version: Version): bigint | undefined {
  return version === 4 ? parseIpv4(text) : parseIpv6(text);
}

/** All the hexadecimal digits of a number of `bits` bits, in groups of `size`. */
export function hexGroups(value: bigint, bits: number, size: number): string[] {
  const digits = value.toString(16).padStart(bits / 4, "0");
  return Array.from({ length: digits.length / size }, (_, index) => digits.slice(index * size, (index + 1) * size));
}

export function withoutPadding(digits: string): string {
  return digits.replace(/^0+(?=.)/, "");
}

/** The eight fields of an IPv6 address, without leading zeros. */
export function hextets(value: bigint): string[] {
  return hexGroups(value, 128, 4).map(withoutPadding);
}

/** RFC 5952: the first of the longest runs of two or more zero fields becomes `::`. */
export function compressedText(value: bigint): string {
  const fields = hextets(value);
  let [end, longest, run] = [0, 1, 0];
  for (const [index, field] of fields.entries()) {
    run = field === "0" ? run + 1 : 0;
    if (run > longest) [end, longest] = [index + 1, run];
  }
  return end === 0 ? fields.join(":") : `${fields.slice(0, end - longest).join(":")}::${fields.slice(end).join(":")}`;
}

function dottedText(value: bigint): string {
  const bits = Number(value);
  return `${bits >>> 24}.${(bits >>> 16) & 255}.${(bits >>> 8) & 255}.${bits & 255}`;
}

/** As the C library writes it, with an IPv4 address inside an IPv6 one in dotted form. */
export function addressText(value: bigint, version: Version): string {
  if (version === 4) return dottedText(value);
  const upper = value >> 32n;
  if (upper === 0xffffn) return `::ffff:${dottedText(value & 0xffffffffn)}`;
  return upper === 0n && value > 0xffffn ? `::${dottedText(value)}` : compressedText(value);
}
