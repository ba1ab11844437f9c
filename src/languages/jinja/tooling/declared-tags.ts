import type { AnyExtensionClass } from "../extensions/extension.ts";
import { Extension } from "../extensions/extension.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Body } from "../syntax/tree.ts";

/**
 * Stands in for tags of which only the names are known. It skips their arguments. A tag has a body, which may hold an
 * `else`, if the template has its end tag.
 */
export function declaredTags(names: readonly string[]): AnyExtensionClass {
  const wordsBySource = new WeakMap<object, ReadonlySet<string>>();

  return class DeclaredTags extends Extension {
    // An end tag that is named too must still close its tag.
    override tags = names.filter((name) => !(name.startsWith("end") && names.includes(name.slice(3))));

    override parse(parser: Parser): Body {
      const { stream } = parser;
      const { source } = stream;
      const words = wordsBySource.get(source) ?? new Set(source.text.match(/\bend\w+/g));
      wordsBySource.set(source, words);
      const endTag = `end${stream.current.value}`;
      const parts: Body[] = [];
      for (let isOpen = words.has(endTag); ; isOpen = !stream.test("name", endTag)) {
        while (!stream.test("block_end") && !stream.test("eof")) stream.next();
        if (!isOpen) return parts.flat();
        parts.push(parser.parseStatements(["else", endTag]));
      }
    }
  };
}
