import type { TagSpan } from "../../../tooling/editor/tags.ts";
import { anyOf, type Tokenizer } from "../syntax/lexer.ts";

const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/;
const RAW = /^\s*raw\s*$/;

/** Finds the tags of any text. One that is half typed ends with its line, where the lexer would read on. */
export function tagsIn({ str: text, tags }: Tokenizer): TagSpan[] {
  const closers = new Map([
    [tags.BLOCK_START, tags.BLOCK_END],
    [tags.VARIABLE_START, tags.VARIABLE_END],
    [tags.COMMENT_START, tags.COMMENT_END],
  ]);
  const opening = anyOf([...closers.keys()]);
  const inTag = new RegExp(
    `${anyOf([tags.BLOCK_END, tags.VARIABLE_END]).source}|${opening.source}|${STRING.source}`,
    "g",
  );
  const found: TagSpan[] = [];
  let isRaw = false;
  for (let opener = opening.exec(text); opener; opener = opening.exec(text)) {
    const [start, inside, closer] = [opener.index, opening.lastIndex, closers.get(opener[0]) as string];
    if (isRaw && !/^-?\s*endraw\b/.test(text.slice(inside, inside + 100))) continue;
    if (opener[0] === tags.COMMENT_START) {
      const end = text.indexOf(closer, inside);
      opening.lastIndex = end < 0 ? text.length : end + closer.length;
      continue;
    }
    inTag.lastIndex = inside;
    let stop = inTag.exec(text);
    while (stop && stop[0] !== closer && !closers.has(stop[0])) stop = inTag.exec(text);
    const isClosed = stop?.[0] === closer;
    const written = text.slice(inside, stop?.index);
    const length = isClosed ? written.length : written.search(/\r?\n|$/);
    const contents = {
      start: inside + Number(written.startsWith("-")),
      end: inside + length - Number(isClosed && length > 1 && written.endsWith("-")),
    };
    opening.lastIndex = inside + length + (isClosed ? closer.length : 0);
    const kind = opener[0] === tags.BLOCK_START ? "statement" : "output";
    found.push({ kind, start, end: opening.lastIndex, contents, isClosed });
    isRaw = kind === "statement" && RAW.test(text.slice(contents.start, contents.end));
  }
  return found;
}
