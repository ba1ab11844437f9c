/** All that one template declares. It is read from the text, so that a syntax error elsewhere does not hide it. */
import { type Entry, type Excerpt, parseDeclaration } from "../../core/engine/declaration.ts";
import type { Delimiters } from "../../core/engine/delimiters.ts";
import { type Diagnostic, diagnostic } from "../../core/errors/diagnostics.ts";
import type { Span } from "../../core/errors/source.ts";
import { type ImportedName, importedNames, typeProblem } from "./type-text.ts";

export interface DeclaredTypes {
  /** Absent unless the template has a `{#def #}` of its own. */
  readonly variables: readonly Entry[] | undefined;
  /** The parameters of each macro that has one, by the offset of the macro's name. */
  readonly macros: ReadonlyMap<number, readonly Entry[]>;
  readonly imports: readonly Excerpt[];
  readonly importedNames: ReadonlyMap<string, ImportedName>;
  readonly diagnostics: readonly Diagnostic[];
}

export interface CommentSyntax extends Delimiters {
  /** What spans lines is text, and no comment. */
  readonly hasOneLineComments?: boolean | undefined;
  /** The file is a component. Its declaration may have defaults, and a space before the word `def`. */
  readonly isComponent?: boolean | undefined;
}

export function defaultsToNone({ default: fallback }: Entry): boolean {
  return /^[Nn]one$/.test(fallback?.text ?? "");
}

const escaped = (text: string): string => text.replace(/[^\w\s]/g, "\\$&");

/** Matches a comment, a macro's tags, or something in which the look of a comment means nothing. */
function scanner(syntax: CommentSyntax): RegExp {
  const between = (open: string, close: string): string => `${escaped(open)}[^]*?(?:${escaped(close)}|$)`;
  const tag = `${escaped(syntax.blockStartString)}[-+]?\\s*`;
  const choices = [
    `(?<comment>${between(syntax.commentStartString, syntax.commentEndString)})`,
    `${tag}(?<literal>raw|verbatim|comment)\\b[^]*?(?:${tag}end\\k<literal>|$)`,
    `${tag}(?:(?<macro>macro\\s+)|(?<end>endmacro\\b))`,
    between(syntax.blockStartString, syntax.blockEndString),
    between(syntax.variableStartString, syntax.variableEndString),
  ];
  return new RegExp(choices.join("|"), "g");
}

export function declaredTypes(text: string, syntax: CommentSyntax): DeclaredTypes {
  const FILE = -1;
  const entries = new Map<number, Entry[]>();
  const imports: Excerpt[] = [];
  const names = new Map<string, ImportedName>();
  const diagnostics: Diagnostic[] = [];
  const refuse = (message: string, span: Span): unknown =>
    diagnostics.push(diagnostic("bad-declaration", message, span));
  const openMacros: number[] = [];

  for (const { 0: match, index: start, groups = {} } of text.matchAll(scanner(syntax))) {
    const span = { start, end: start + match.length };
    if (groups.macro) openMacros.push(span.end);
    if (groups.end) openMacros.pop();
    if (!groups.comment?.endsWith(syntax.commentEndString)) continue;
    const open = syntax.commentStartString.length;
    const space = syntax.isComponent && entries.size === 0 ? match.slice(open).search(/\S/) : 0;
    const found = parseDeclaration(text, span, open + space, syntax.commentEndString.length);
    if (found && syntax.hasOneLineComments && match.includes("\n")) {
      refuse("a comment must end on its line, or it is printed; write one declaration on each line", span);
    }
    if (found?.kind === "import") {
      const imported = importedNames(found.statement.text);
      if (imported) imports.push(found.statement);
      else refuse(`expected an import such as 'import type { User } from "./models.js"'`, found.statement);
      for (const [name, origin] of imported ?? []) names.set(name, origin);
    } else if (found) {
      const owner = openMacros.at(-1) ?? FILE;
      const list = entries.get(owner) ?? [];
      entries.set(owner, list);
      diagnostics.push(...found.diagnostics);
      for (const entry of found.entries) {
        if (entry.default && !(syntax.isComponent && owner === FILE)) {
          refuse("only a component's declaration may have defaults, since no other changes a render", entry.default);
        }
        const problem = entry.type && typeProblem(entry.type.text);
        if (problem) refuse(`${problem} in the type of '${entry.name.text}'`, entry.type as Span);
        if (list.some(({ name }) => name.text === entry.name.text)) {
          refuse(`'${entry.name.text}' is declared twice`, entry.name);
        } else list.push(problem ? { ...entry, type: undefined } : entry);
      }
    }
  }
  const variables = entries.get(FILE);
  entries.delete(FILE);
  return { variables, macros: entries, imports, importedNames: names, diagnostics };
}
