import { compilePattern } from "../regex/pattern.ts";

export function hasWildcard(pattern: string): boolean {
  return /[*?[]/.test(pattern);
}

/** Tests names against a shell's pattern with `*`, `?` and `[…]`. */
export function wildcardMatcher(pattern: string): (name: string) => boolean {
  const source = pattern.replace(/\*+|\?|\[(!?)(\]?[^\]]*)\]|\W/gu, (part, negation?: string, members?: string) => {
    if (members) return `[${negation && "^"}${members.replace(/[\\[^]/g, "\\$&")}]`;
    return part[0] === "*" ? ".*" : part === "?" ? "." : part.replace(/[ -~]/g, "\\$&");
  });
  const compiled = compilePattern(source);
  return (name) => compiled.find(name, "fullmatch") !== null;
}
