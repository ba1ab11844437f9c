import { decode } from "./entities.ts";

/** The start of an address, for as long as its scheme may yet be one that runs code. */
export interface Address {
  readonly kind: "address";
  /** What there is of the scheme, or `null` after a value that is known only at run time. */
  readonly scheme: string | null;
}

export const ADDRESS: Address = { kind: "address", scheme: "" };

export const INVALID = "about:invalid";

const SCHEMES = ["javascript:", "vbscript:", "data:"];

/** Browsers drop control characters and spaces at the start, and tabs and line breaks anywhere. */
function schemeText(start: string, text: string): string {
  return (start + text)
    .replace(/^[\0- ]+|[\t\n\r]/g, "")
    .slice(0, 20)
    .toLowerCase();
}

/** Whether `text`, after a value at the start of an address, may end its scheme. */
export function mayEndScheme(text: string): boolean {
  return /^[\0- a-z]*:/i.test(decode(text));
}

/** Gives `undefined` once the scheme is settled. */
export function advanceAddress(address: Address, text: string): Address | undefined {
  if (address.scheme === null) return /^[\0- a-z]*$/i.test(text) ? address : undefined;
  const scheme = schemeText(address.scheme, text);
  return SCHEMES.some((whole) => whole !== scheme && whole.startsWith(scheme)) ? { ...address, scheme } : undefined;
}

/** The code in `text`, if that makes the address a script's. */
export function codeIn({ scheme }: Address, text: string): string | undefined {
  return schemeText(scheme ?? "?", text).startsWith("javascript:") ? text.slice(text.indexOf(":") + 1) : undefined;
}

const SHOWS_MEDIA = /^(?:img|image|feimage|source|video|audio|track|input|link|body|table|td|th)$/;

/** Whether the address that goes on with `html` would run code, or load a document that it holds itself. */
export function runsCode({ scheme }: Address, html: string, element: string): boolean {
  if (!scheme && !/^[\0- &djv]/i.test(html)) return false;
  const start = schemeText(scheme ?? "", decode(html));
  if (!start.startsWith("data:")) return SCHEMES.some((whole) => start.startsWith(whole));
  return !SHOWS_MEDIA.test(element) && !(element === "a" && /^data:image\/(?:png|gif|jpe?g|webp|avif)[;,]/.test(start));
}
