import type { Parsed } from "../../../core/engine/language.ts";
import { diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Source } from "../../../core/errors/source.ts";
import { locateInTag } from "../../../core/errors/trace.ts";
import { ParseError, type SyntaxOptions, Tokenizer } from "./lexer.ts";
import { type Extension, Parser } from "./parser.ts";
import { type NodeList, nodes } from "./tree.ts";

export interface ParseOptions extends SyntaxOptions {
  readonly extensions: readonly Extension[];
  /** Python's slices, constants and methods, which `installJinjaCompat` turns on. */
  readonly jinjaCompat?: boolean | undefined;
}

export function parse(source: Source, options: ParseOptions, recovers: boolean): Parsed<NodeList> {
  const parser = new Parser(new Tokenizer(source.text, options), recovers);
  parser.extensions = options.extensions;
  parser.hasSlices = options.jinjaCompat ?? false;
  try {
    return { source, tree: parser.parseAsRoot(), diagnostics: parser.diagnostics };
  } catch (error) {
    const isTooDeep = error instanceof RangeError && /call stack/.test(error.message);
    const { index } = parser.tokens;
    if (!isTooDeep && !(error instanceof ParseError)) throw locateInTag(error, source, { start: index, end: index });
    const last =
      error instanceof ParseError
        ? diagnostic(error.code, error.message, error)
        : diagnostic("too-deep", "the template is nested too deeply", { start: index, end: index });
    const tree = Object.assign(new nodes.Root(), { start: 0, end: source.text.length }) as NodeList;
    return { source, tree, diagnostics: [...parser.diagnostics, last] };
  }
}
