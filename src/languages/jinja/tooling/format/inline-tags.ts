import type { Outline, Tag } from "./outline.ts";

const LINE_BREAK = /[\r\n]/;

/**
 * The tags that share their line with text. A line break inside a tag ends no line here, so that formatting cannot
 * change the answer.
 */
export function inlineTags(source: string, { allTags, comments }: Outline): Set<Tag> {
  const inline = new Set<Tag>();
  let tagsOfLine: Tag[] = [];
  let hasText = false;
  const endLine = (): void => {
    if (hasText) for (const tag of tagsOfLine) inline.add(tag);
    [tagsOfLine, hasText] = [[], false];
  };
  const read = (text: string): void => {
    for (const [index, line] of text.split(LINE_BREAK).entries()) {
      if (index > 0) endLine();
      hasText ||= /\S/.test(line);
    }
  };
  let offset = 0;
  for (const item of [...allTags, ...comments].sort((a, b) => a.start - b.start)) {
    read(source.slice(offset, item.start));
    offset = item.end;
    if ("opener" in item) tagsOfLine.push(item);
    // The closer of a line statement is its line break.
    if (LINE_BREAK.test("opener" in item ? item.closer.value : item.value)) endLine();
  }
  read(source.slice(offset));
  endLine();
  return inline;
}
