/** What people bring along from JavaScript and other template languages, and how Jinja writes it. */
const HINTS: ReadonlyMap<string, string> = new Map([
  ["&", "write 'and' for '&&'"],
  ["!", "write 'not' for '!'"],
  ["?", "write 'a if condition else b', or use the 'default' filter"],
  ["| |", "write 'or' for '||'"],
  ["== =", "write '==' for '==='"],
  ["!= =", "write '!=' for '!=='"],
  ["else if", "write 'elif' for 'else if'"],
  ["elseif", "write 'elif'"],
  ["elsif", "write 'elif'"],
]);

/** A clause to append to the error about this token, or these two, or nothing. */
export function hintOn(...tokens: readonly string[]): string {
  const advice = HINTS.get(tokens.join(" "));
  return advice === undefined ? "" : `; ${advice}`;
}
