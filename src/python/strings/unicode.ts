/** Python's `\w`, as the inside of a character class with the `u` flag. JavaScript's knows only ASCII. */
export const WORD = "\\p{L}\\p{N}_";

/**
 * A pattern with Unicode properties, made when it is first used. An engine collects their characters as soon as it
 * parses a literal, even in a function that never runs, and all of them took a sixth of the time to load Jingu.
 */
export function unicodePattern(source: string, flags = ""): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, `${flags}u`);
    return pattern;
  };
}
