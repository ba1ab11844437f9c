export const TEXT_LITERAL = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs;

/** The expression with `_` for all that is in quotes or brackets, so that only its outermost words show. */
function outline(expression: string): string {
  let depth = 0;
  return expression
    .replace(TEXT_LITERAL, (literal) => `(${"_".repeat(literal.length - 2)})`)
    .replace(/./gs, (character) => {
      if ("([{".includes(character)) return depth++ === 0 ? character : "_";
      if (")]}".includes(character)) return --depth === 0 ? character : "_";
      return depth === 0 ? character : "_";
    });
}

/**
 * Whether an expression is true, where `truthOf` cannot say so of some parts: `unknown and false` is false, and
 * `unknown or true` is true. Nothing if the unknown parts decide.
 */
export function settledTruth(written: string, truthOf: (part: string) => boolean | undefined): boolean | undefined {
  const expression = written.trim();
  const [truth, shape] = [truthOf(expression), outline(expression)];
  // These bind more loosely than `or`.
  if (truth !== undefined || /\bif\b|,/.test(shape)) return truth;
  for (const word of ["or", "and"]) {
    const at = shape.search(new RegExp(`(?<![.|]\\s*)\\b${word}\\b`));
    if (at < 0) continue;
    const sides = [expression.slice(0, at), expression.slice(at + word.length)].map((side) =>
      settledTruth(side, truthOf),
    );
    const decisive = word === "or";
    if (sides.includes(decisive)) return decisive;
    return sides.includes(undefined) ? undefined : !decisive;
  }
  if (/^\(_+\)$/.test(shape) && expression.startsWith("(")) return settledTruth(expression.slice(1, -1), truthOf);
  const negated = /^not\b/.test(shape) ? settledTruth(expression.slice("not".length), truthOf) : undefined;
  return negated === undefined ? undefined : !negated;
}
