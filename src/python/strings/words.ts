/** Python's `\w`, as the inside of a character class with the `u` flag. JavaScript's knows only ASCII. */
export const WORD = "\\p{L}\\p{N}_";
