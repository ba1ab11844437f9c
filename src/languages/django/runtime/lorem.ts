import { checkSize } from "../filters/filter.ts";
import { toInt } from "../formats/numbers.ts";
import type { Context } from "./context.ts";

/** The printers' traditional filler. */
const FIRST_PARAGRAPH =
  "Lorem ipsum dolor sit amet, consectetur adipisicing elit, sed do eiusmod tempor incididunt ut labore et dolore " +
  "magna aliqua. Ut enim ad minim veniam, quis nostrud exercitation ullamco laboris nisi ut aliquip ex ea commodo " +
  "consequat. Duis aute irure dolor in reprehenderit in voluptate velit esse cillum dolore eu fugiat nulla pariatur. " +
  "Excepteur sint occaecat cupidatat non proident, sunt in culpa qui officia deserunt mollit anim id est laborum.";
const FIRST_SENTENCE_WORDS = 19;

export function lorem(_context: Context, method: string, isRandom: boolean, [given]: readonly unknown[]): string {
  const count = Number(toInt(given) ?? 1);
  checkSize(count * (method === "w" ? 10 : FIRST_PARAGRAPH.length));
  const vocabulary = FIRST_PARAGRAPH.toLowerCase().match(/\w+/g) as string[];
  const randomWord = (): string => vocabulary[Math.floor(Math.random() * vocabulary.length)] as string;
  if (method === "w") {
    const fixed = isRandom ? [] : vocabulary.slice(0, FIRST_SENTENCE_WORDS).slice(0, count);
    return [...fixed, ...Array.from({ length: count - fixed.length }, randomWord)].join(" ");
  }
  // A random paragraph keeps the punctuation of the first.
  const paragraphs = Array.from({ length: count }, (_, index) =>
    index === 0 && !isRandom
      ? FIRST_PARAGRAPH
      : FIRST_PARAGRAPH.replace(/\w+/g, randomWord).replace(/(^|\. )\w/g, (start) => start.toUpperCase()),
  );
  return paragraphs.map((text) => (method === "p" ? `<p>${text}</p>` : text)).join("\n\n");
}
