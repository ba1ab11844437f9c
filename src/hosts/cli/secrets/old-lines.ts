import { commonLength, HIDDEN, hideAll, type Search, tokensOf } from "./new-lines.ts";

/** The old file may hold secrets that the vault no longer does. Only their places and their looks tell of those. */

/** A name that says that a secret follows. */
const SECRET_NAME = /(?:pass(?:word|wd|phrase)?|pwd?|secret|token|key|psk|community)["']?(?:\s*[=:]\s*|\s+)(?=\S)/i;
/** A hash, a token, or a line of a key. */
const OPAQUE = /(?<![\w+/$.])(?=[\w+/$.]*\d)(?=[\w+/$.]*[A-Z$]|[\da-f]+\b)[\w+/$.]{20,}=*/g;
/** The start of a line that gives a name a value. */
const SETTING = /^[\s-]*["']?[\w.-]+["']?(?:\s*=\s*(?=[^=\s])|:\s+)/;

/** The new lines about a removed one, already without their secrets. */
export interface Surroundings {
  readonly removed: readonly string[];
  readonly added: readonly string[];
  /** The unchanged lines just above and below. */
  readonly neighbours: readonly string[];
}

export class OldLines {
  readonly #search: Search;
  /** The last word before each secret of the new text, and what follows the secrets on such a line. */
  readonly #endings = new Map<string, Set<string>>();

  constructor(newLines: readonly string[], search: Search) {
    this.#search = search;
    for (const line of newLines.filter(holdsSecret)) {
      const ending = line.slice(line.lastIndexOf(HIDDEN) + 1);
      for (const anchor of anchorsOf(line)) {
        this.#endings.set(anchor, (this.#endings.get(anchor) ?? new Set<string>()).add(ending));
      }
    }
  }

  /** The lines that one change removes, without what may be a secret. */
  mask({ removed, added, neighbours }: Surroundings): string[] {
    const secretLines = added.filter(holdsSecret);
    const plainNames = new Set(added.filter((line) => !holdsSecret(line)).map(firstWordOf));
    const nearby = [...secretLines, ...neighbours.filter(holdsSecret)];
    const anchored = removed.map((line) => this.#afterAnchor(line));
    // Then any of these lines may be the old form of a secret.
    const isOneAstray =
      nearby.some((line) => anchorsOf(line).length === 0) ||
      anchored.filter((line) => line !== undefined).length < secretLines.length;
    let followsSecret = false;
    return removed.map((line, index) => {
      const twin = secretLines.find((other) => firstWordOf(other) === firstWordOf(line));
      const isPlain = plainNames.has(firstWordOf(line)) || !(isOneAstray || (followsSecret && !SETTING.test(line)));
      const masked = anchored[index] ?? (twin ? afterCommonStart(line, twin) : isPlain ? line : afterName(line));
      followsSecret = nearby.length > 0 && (masked !== line || (followsSecret && line.trim() === ""));
      const named = SECRET_NAME.exec(masked);
      const rest = named && !holdsSecret(masked) ? masked.slice(0, named.index + named[0].length) + HIDDEN : masked;
      return this.#search(rest).replace(OPAQUE, HIDDEN);
    });
  }

  #afterAnchor(line: string): string | undefined {
    let [start, endings] = [Infinity, [] as Iterable<string>];
    for (const [anchor, itsEndings] of this.#endings) {
      const at = indexOfWord(line, anchor);
      if (at >= 0 && at + anchor.length < start) [start, endings] = [at + anchor.length, itsEndings];
    }
    if (start === Infinity) return undefined;
    return line.slice(0, start) + HIDDEN + ([...endings].find((ending) => line.endsWith(ending)) ?? "");
  }
}

function holdsSecret(line: string): boolean {
  return line.includes(HIDDEN);
}

/** None for a line that starts with a secret, as the lines of a key do. */
function anchorsOf(line: string): string[] {
  const befores = line.split(HIDDEN).slice(0, -1);
  const anchors = befores.map((before) => /(?<![\w\\])\w+\W*$/.exec(before)?.[0]);
  return anchors[0] === undefined ? [] : anchors.filter((anchor) => anchor !== undefined);
}

function indexOfWord(line: string, word: string): number {
  let at = line.indexOf(word);
  while (at > 0 && /[a-z\d]/i.test(line.charAt(at - 1))) at = line.indexOf(word, at + 1);
  return at;
}

function firstWordOf(line: string): string | undefined {
  return /[\w.]+/.exec(line)?.[0];
}

function afterCommonStart(line: string, other: string): string {
  const tokens = tokensOf(line);
  return tokens.slice(0, commonLength(tokens, tokensOf(other))).join("") + HIDDEN;
}

function afterName(line: string): string {
  const name = SETTING.exec(line)?.[0];
  return name === undefined ? hideAll(line) : name + HIDDEN;
}
