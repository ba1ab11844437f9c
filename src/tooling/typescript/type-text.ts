/** The TypeScript that is written in a declaration. It is only split into tokens: the compiler parses it. */

export interface ImportedName {
  readonly from: string;
  /** Absent for the module as a whole. */
  readonly name: string | undefined;
}

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const SPECIFIER = `(?:type\\s+)?(${NAME})(?:\\s+as\\s+(${NAME}))?`;
const IMPORT = new RegExp(
  `^import\\s+(?:type\\b\\s*)?(?<main>${NAME}\\s*,?\\s*)??` +
    `(?:\\*\\s*as\\s+(?<all>${NAME})|\\{(?<list>\\s*(?:${SPECIFIER}\\s*(?:,\\s*|(?=\\})))*)\\})?` +
    `\\s*\\bfrom\\s*(?<mark>["'])(?<from>[^"'\\n]*)\\k<mark>\\s*;?$`,
  "u",
);

/** What a statement imports, by the name that it gets. Nothing if it is no import. */
export function importedNames(statement: string): Map<string, ImportedName> | undefined {
  const { main, all, list, from } = IMPORT.exec(statement)?.groups ?? {};
  if (from === undefined || (main ?? all ?? list) === undefined) return undefined;
  const names = new Map<string, ImportedName>();
  if (main) names.set(main.replace(/[\s,]+$/, ""), { from, name: "default" });
  if (all) names.set(all, { from, name: undefined });
  for (const [, name = "", alias = name] of list?.matchAll(new RegExp(SPECIFIER, "gu")) ?? []) {
    names.set(alias, { from, name });
  }
  return names;
}

const TOKEN = /\/\/ .*|#.*|\/\*[\s\S]*?\*\/|(["'`])(?:\\.|(?!\1)[^\\\n])*\1|=>|\.\.\.|[\p{ID_Continue}$]+|\S/gu;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const OPERATOR_WORD = /^(?:typeof|keyof|readonly|extends|infer|in|is|as|new|unique|asserts|abstract)$/;

interface Token {
  readonly text: string;
  readonly index: number;
}

function tokensOf(type: string): Token[] {
  return [...type.matchAll(TOKEN)].map(({ 0: text, index }) => ({ text, index }));
}

/** The usual slips. A syntax error that reached the compiler would keep it from checking any file at all. */
export function typeProblem(type: string): string | undefined {
  const isOperand = (text: string): boolean =>
    /^(?:[\p{ID_Continue}$]|["'`].)/u.test(text) && !OPERATOR_WORD.test(text);
  const open: string[] = [];
  /** The depths at which a bracket looks up a field, and so takes no comma. */
  const indexes = new Set<number>();
  let last = ":";
  for (const { text } of tokensOf(type).filter(({ text }) => !/^(?:#|\/[/*])/.test(text))) {
    const followsOperand = isOperand(last) || ")]}>".includes(last);
    if (isOperand(text) && followsOperand && open.at(-1) !== "}") return `expected ',' before '${text}'`;
    const isStray = open.length === 0 && (text === ";" || ("?:".includes(text) && !/\bextends\b/.test(type)));
    const lacksOperand = /^[|&.:<]$|^=>$/.test(last) && /^[)\]}>,;.]$/.test(text);
    const isForeign = /^[!@%^*~/\\"'`=]$/.test(text) || ("|&".includes(text) && text === last);
    if (
      isStray ||
      (text === "," && indexes.has(open.length)) ||
      lacksOperand ||
      isForeign ||
      (")]}>".includes(text) && open.pop() !== text)
    )
      return `unexpected '${text}'`;
    if (Object.hasOwn(CLOSERS, text)) indexes.delete(open.push(CLOSERS[text] as string));
    if (text === "[" && followsOperand && !PYTHON.has(last) && open.at(-2) !== "}") indexes.add(open.length);
    last = text;
  }
  if (open.length > 0) return `expected '${open.at(-1)}'`;
  return isOperand(last) || ")]}>".includes(last) ? undefined : `expected a type after '${last}'`;
}

/** Python's names: each alone, and where it takes arguments, what stands for its brackets. */
const PYTHON = new Map<string, readonly [alone: string, open?: string, close?: string]>([
  ["str", ["string"]],
  ["int", ["number"]],
  ["float", ["number"]],
  ["bool", ["boolean"]],
  ["None", ["null"]],
  ["Any", ["any"]],
  ["list", ["ReadonlyArray<any>", "ReadonlyArray<", ">"]],
  ["tuple", ["ReadonlyArray<any>", "Readonly<[", "]>"]],
  ["dict", ["Record<string, any>", "Record<", ">"]],
  ["Optional", ["any", "(null | ", ")"]],
]);

/** A part of a type. `index` is where it stands in the text, unless it has been rewritten. */
export interface TypePiece {
  readonly text: string;
  readonly index?: number;
}

/**
 * A type with Python's names put into TypeScript. With `moduleOf`, which gives the path by which another file reaches
 * a module, it also does without the template's imports.
 */
export function rewriteType(
  type: string,
  imports: ReadonlyMap<string, ImportedName>,
  moduleOf?: (path: string) => string,
): TypePiece[] {
  const tokens = tokensOf(type);
  const pieces: TypePiece[] = [];
  const closers: (string | undefined)[] = [];
  let done = 0;
  const replace = ({ text: old, index }: Token, text: string): void => {
    pieces.push({ text: type.slice(done, index), index: done }, { text });
    done = index + old.length;
  };
  let closer: string | undefined;
  for (const [position, token] of tokens.entries()) {
    const { text } = token;
    const [before, next, afterNext] = [-1, 1, 2].map((step) => tokens[position + step]?.text);
    const isName = before !== "." && next !== ":" && !(next === "?" && afterNext === ":");
    const imported = isName ? imports.get(text) : undefined;
    const [alone, opening, closing] = (isName && !imported && PYTHON.get(text)) || [];
    if (text === "[") {
      if (closer) replace(token, "");
      closers.push(closer);
      closer = undefined;
    } else if (text === "]") {
      const pending = closers.pop();
      if (pending) replace(token, pending);
    } else if (alone) {
      closer = next === "[" && afterNext !== "]" ? closing : undefined;
      replace(token, (closer && opening) || alone);
    } else if (text.startsWith("#")) replace(token, "");
    else if (text === "..." && next === "]") replace(token, "...any[]");
    else if (moduleOf && imported) {
      replace(token, `import(${JSON.stringify(moduleOf(imported.from))})${imported.name ? `.${imported.name}` : ""}`);
    } else if (moduleOf && before === "(" && tokens[position - 2]?.text === "import") {
      replace(token, JSON.stringify(moduleOf(text.slice(1, -1))));
    }
  }
  return [...pieces, { text: type.slice(done), index: done }];
}
