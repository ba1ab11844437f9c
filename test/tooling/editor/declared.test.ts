import { expect, test } from "vitest";
import { Environment } from "../../../src/languages/jinja/environment.ts";
import { tooling } from "../../../src/languages/jinja/tooling/index.ts";
import { Editor } from "../../../src/tooling/editor/editor.ts";
import { MemoryWorkspace } from "../../../src/tooling/memory-workspace.ts";

function open(text) {
  const workspace = new MemoryWorkspace({ "page.html": text });
  return [new Editor(new Environment(), tooling, workspace), workspace.fileOf("page.html")];
}

test("the editor knows the names that a template declares", () => {
  const text = "{#def user: User, note?: string #}{{ user }}";
  const [editor, file] = open(text);
  const offset = text.lastIndexOf("user") + 1;
  expect(editor.completions(file, offset).items.map(({ label }) => label)).toContain("note");
  expect(editor.hover(file, offset).markdown).toContain("user: User");
  expect(editor.definitions(file, offset)).toMatchObject([{ start: 6, end: 10 }]);
});

test("renaming a macro's parameter renames its entry", () => {
  const text = "{% macro field(size) %}{#def size: int #}{{ size }}{% endmacro %}";
  const [editor, file] = open(text);
  const starts = editor.rename(file, text.indexOf("size"), "width").map(({ start }) => start);
  expect(starts.sort()).toEqual([...text.matchAll(/size/g)].map(({ index }) => index));
});

test.for([
  ["a: Union[str, int]", "unexpected ',' in the type of 'a'"],
  ["a: string |", "expected a type after '|' in the type of 'a'"],
  ["a: string; b: number", "unexpected ';' in the type of 'a'"],
  ["a: dict[str, list[int]], b: (x: [1, 2]) => { y?: A['b'] }", undefined],
])("the slip in {#def %s #} is reported before it can stop the compiler", ([entries, message]) => {
  const [editor, file] = open(`{#def ${entries} #}`);
  expect(editor.diagnostics(file)[0]?.message).toBe(message);
});
