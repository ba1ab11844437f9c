/** What a fragment was made from, which decides whether a later render may use it. */
export interface Stamp {
  /** The name of the template that holds the tag, or `null` for a string. */
  readonly template: string | null;
  /** A digest of that template's source. */
  readonly source: string | null;
  /** See `RenderGlobals.edition`. */
  readonly edition: string | null;
}

/** Templates share their keys, so only a fragment of the same template can be told to come from an older source. */
export function isCurrent(made: Stamp, now: Stamp): boolean {
  const isSameTemplate = made.template !== null && made.template === now.template;
  return made.edition === now.edition && (!isSameTemplate || made.source === now.source);
}
