import { appendText } from "../../../core/values/texts.ts";

const VOCABULARY =
  "lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor incididunt ut labore et dolore magna " +
  "aliqua enim ad minim veniam quis nostrud ullamco laboris nisi aliquip ex ea commodo consequat duis aute irure in " +
  "voluptate velit esse cillum eu fugiat nulla pariatur sint non proident sunt culpa qui officia mollit anim id est";

/** From `low` up to, but not including, `high`. */
export function randomInt(low: number, high: number): number {
  return low + Math.floor(Math.random() * (high - low));
}

/** Sentences of random Latin, with this many words in all. */
export function fillerParagraph(wordCount: number): string {
  const words = VOCABULARY.split(" ");
  let paragraph = "";
  let choice = randomInt(0, words.length);
  for (let left = wordCount; left > 0; ) {
    const length = Math.min(left, randomInt(10, 20));
    const sentence = Array.from({ length }, (_, index) => {
      // A step of less than a full turn never picks a word twice running.
      choice = (choice + randomInt(1, words.length)) % words.length;
      return words[choice] + (index > 1 && index < length - 2 && randomInt(0, 5) === 0 ? "," : "");
    }).join(" ");
    paragraph = appendText(paragraph, `${paragraph && ". "}${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}`);
    left -= length;
  }
  return `${paragraph}.`;
}
