/** The syntax of Django's `path()`. */

export const PARAMETER: RegExp = /<(?:([^<>:]+):)?([^<>]+)>/g;

/** What would be copied into each address as it stands, though it was meant as something else. */
const OTHER_SYNTAXES: readonly (readonly [sign: RegExp, problem: string])[] = [
  [/^\/?\^|\$$|[\\|]|\(\?|[.\])][*+{]|[/)\]]\?/, "it is a regular expression; for those, make 'urls' a function"],
  [/(^|[/.-])[:*][A-Za-z_]|\*$|\{.*\}/, "write a parameter as <name> or <int:name>"],
  [/^\w+:\/\/|[?#]/, "it can hold only a path, with no host, query or anchor"],
];

function problemOf(pattern: unknown): string | undefined {
  if (typeof pattern !== "string") return "it must be a string";
  const text = pattern.replace(PARAMETER, "_");
  const [, problem] = OTHER_SYNTAXES.find(([sign]) => sign.test(text)) ?? [];
  if (problem) return problem;
  if (/[<>]/.test(text)) return "it has an angle bracket with no partner";
  const names = Array.from(pattern.matchAll(PARAMETER), ([, , name]) => name as string);
  const odd = names.find((name, index) => !/^[\p{XIDS}_]\p{XIDC}*$/u.test(name) || names.indexOf(name) < index);
  return odd === undefined ? undefined : `'${odd}' cannot be the name of a parameter, or is that of two`;
}

export function checkUrlPatterns(urls: Readonly<Record<string, unknown>>): void {
  for (const [name, patterns] of Object.entries(urls)) {
    for (const pattern of [patterns ?? []].flat()) {
      const problem = problemOf(pattern);
      if (problem) throw new TypeError(`the URL '${name}' is '${pattern}', which is no path() pattern: ${problem}`);
    }
  }
}
