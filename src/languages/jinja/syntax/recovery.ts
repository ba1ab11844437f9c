import type { Diagnostic } from "../../../core/errors/diagnostics.ts";

/** Each missing end tag moves all the tokens after it, and nobody reads this far. */
const MAX_DIAGNOSTICS = 200;

/** Thrown to give up on one tag. Making a real error would read the whole source each time. */
export class AbandonedTag {}

/** The state of a parse that goes on after errors. It keeps one diagnostic a tag, since the rest follow from that. */
export class Recovery {
  readonly diagnostics: Diagnostic[] = [];
  isTagBroken = false;
  /** How many tags of each name were given up on, so that their end tags are no further errors. */
  readonly abandoned = new Map<string, number>();

  get isExhausted(): boolean {
    return this.diagnostics.length >= MAX_DIAGNOSTICS;
  }

  report(diagnostic: Diagnostic): void {
    if (!this.isTagBroken) this.diagnostics.push(diagnostic);
    this.isTagBroken = true;
  }

  abandonTag(diagnostic: Diagnostic): never {
    this.report(diagnostic);
    throw new AbandonedTag();
  }

  /** Whether this is a part or the end of a tag that was given up on. */
  excuses(tag: string): boolean {
    const opened = tag.startsWith("end") ? tag.slice("end".length) : undefined;
    if (opened === undefined)
      return (tag === "else" || tag === "elif") && Boolean(this.abandoned.get("if") || this.abandoned.get("for"));
    const count = this.abandoned.get(opened) ?? 0;
    if (count > 0) this.abandoned.set(opened, count - 1);
    return count > 0;
  }
}
