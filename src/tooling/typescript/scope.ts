/** Each assignment of a template becomes a constant of its own, so that a variable may change its type. */

export interface Local {
  readonly identifier: string;
  /** It was given a literal. To compare it with another is a switch that the author may flip, and no mistake. */
  readonly isLiteral?: boolean | undefined;
}

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  false finally for function globalThis if implements import in instanceof interface let new null package private
  protected public require return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** A block of the generated code. */
export class Scope {
  /** The latest constant for each name that this block has assigned. */
  readonly own = new Map<string, Local>();
  readonly #outer: Scope | undefined;
  /** How many constants have been named after each stem. */
  readonly #counts = new Map<string, number>();

  constructor(outer?: Scope) {
    this.#outer = outer;
  }

  find(name: string): Local | undefined {
    return this.own.get(name) ?? this.#outer?.find(name);
  }

  all(): Map<string, Local> {
    return new Map([...(this.#outer?.all() ?? []), ...this.own]);
  }

  /** An identifier that hides no other. It is the name itself where it can be, since messages show it. */
  fresh(name: string): string {
    const stem = name.replace(/[^\p{ID_Continue}]|^(?![\p{ID_Start}_])/gu, "_");
    const count = this.#count(stem);
    this.#counts.set(stem, count + 1);
    return count === 0 && !RESERVED.has(stem) ? stem : `${stem}$${count}`;
  }

  #count(stem: string): number {
    return this.#counts.get(stem) ?? (this.#outer ? this.#outer.#count(stem) : 0);
  }
}
