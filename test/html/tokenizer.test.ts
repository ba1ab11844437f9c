import fc from "fast-check";
import { expect, test } from "vitest";
import { TEXT } from "../../src/html/place.ts";
import { HOLE, type Tag, TagReader } from "../../src/html/tags.ts";
import { advance } from "../../src/html/tokenizer.ts";

function tagsOf(template: string): Tag[] {
  const tags: Tag[] = [];
  const reader = new TagReader((tag) => tags.push(tag));
  for (const { 0: piece, index } of template.matchAll(/\{\{.*?\}\}|[^{]+/g)) {
    if (piece.startsWith("{{")) reader.hole(index, index + piece.length);
    else reader.text(piece, index);
  }
  return tags;
}

test("tags and attributes have their offsets and their letter case", () => {
  const source = `a < b <Card a="x" :B = 'y {{ y }}' c={{ z }} d e=""/>`;
  const [tag] = tagsOf(source) as [Tag];
  expect(tag).toMatchObject({ name: "Card", start: 6, end: source.length, selfClosing: true });
  expect(tag.attributes.map(({ name, value }) => [name, value && source.slice(value.start, value.end)])).toEqual([
    ["a", "x"],
    [":B", "y {{ y }}"],
    ["c", "{{ z }}"],
    ["d", undefined],
    ["e", ""],
  ]);
});

test.each([
  ["<h{{ n }}></{{ t }}>", [`h${HOLE}`, `/${HOLE}`]],
  ["<!-- <a> --><!--><b><!doctype html>", ["b"]],
  ["<textarea><a></TEXTAREA ><b>", ["textarea", "/TEXTAREA", "b"]],
  ["<script><!--<script></script><a>--></script>", ["script", "/script"]],
  ["<svg><title/><g></svg><title/><a>", ["svg", "title", "g", "/svg", "title"]],
])("the tags of %s", (source, names) => {
  expect(tagsOf(source).map((tag) => (tag.closing ? "/" : "") + tag.name)).toEqual(names);
});

test("the place does not depend on where the text is cut", () => {
  const words = `< </ > / <!-- --> - ! = " ' a script <script> </script> <svg> <title`.split(" ");
  const page = fc.array(fc.constantFrom(" ", ...words), { maxLength: 12 }).map((parts) => parts.join(""));
  const property = fc.property(page, (text) => {
    expect([...text].reduce((place, piece) => advance(place, piece), TEXT)).toEqual(advance(TEXT, text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
