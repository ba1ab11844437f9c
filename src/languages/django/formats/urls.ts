import { fail } from "../../../core/errors/errors.ts";

export const SUB_DELIMITERS = "!$&'()*+,;=";

/** Python's `quote`: letters, digits, `_.-~` and the ASCII characters of `safe` stay. */
export function quote(text: string, safe: string): string {
  return text.replace(/[^\w.~-]/gu, (char) => {
    const code = char.charCodeAt(0);
    if (code < 128) return safe.includes(char) ? char : `%${code.toString(16).toUpperCase().padStart(2, "0")}`;
    return /\p{Cs}/u.test(char)
      ? fail("text with half of a surrogate pair cannot be put in a URL")
      : encodeURIComponent(char);
  });
}

/** Python's `unquote`: what is no UTF-8 becomes U+FFFD. */
export function unquote(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });
}

export function encodeQuery(pairs: readonly (readonly string[])[]): string {
  return pairs.map((pair) => pair.map((part) => quote(part, " ").replaceAll(" ", "+")).join("=")).join("&");
}

export function iriToUri(text: string): string {
  return quote(text, `${SUB_DELIMITERS}/#%[]:?@`);
}
