const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/gsu;

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** Resolves Python's escapes in the text between a string's quotes. */
export function decodeString(body: string, reject: (reason: string) => never): string {
  if (!body.includes("\\")) return body;
  return body.replace(ESCAPE, (written: string, octal?: string, hex?: string, char = ""): string => {
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (hex) {
      const code = Number.parseInt(hex.slice(1), 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : reject(`'${written}' is past the last code point`);
    }
    if ("xuU".includes(char)) reject(`the escape '${written}' lacks hexadecimal digits`);
    if (char === "N")
      reject(String.raw`named escapes are not supported; write the character itself or '\u' and its code`);
    return SHORT_ESCAPES[char] ?? written;
  });
}

/** The value of an integer token: a `bigint` only where a `number` would be inexact. */
export function integerValue(written: string): number | bigint {
  const digits = written.replaceAll("_", "");
  const value = Number(digits);
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}

export function floatValue(written: string): number {
  return Number(written.replaceAll("_", ""));
}
