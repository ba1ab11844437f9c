import { fail } from "../../core/errors/errors.ts";
import { decode, replaceChars } from "./entities.ts";

/** Where in JavaScript some text has ended. */
export interface Script {
  readonly kind: "script";
  readonly mode: "code" | "'" | '"' | "`" | "//" | "/*" | "regex" | "class";
  /** What the next character may go on with: a word, or one of `/ \ $ * + -`. */
  readonly tail: string;
  /** Whether an operand came last, so that a slash divides and starts no regular expression. */
  readonly divides: boolean;
  /** From the outermost `${` on, a `$` for each that is open and a `{` for each other brace. */
  readonly braces: string;
}

export const SCRIPT: Script = { kind: "script", mode: "code", tail: "", divides: false, braces: "" };

type Lexer = { -readonly [Key in keyof Script]: Script[Key] };

const BEFORE_OPERAND = /^(?:await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;
const WORD = /[\w$\u0080-\u2027\u202a-\uffff]/;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

export function advanceScript(script: Script, text: string): Script {
  const lexer = { ...script };
  for (const char of text) {
    const { tail } = lexer;
    lexer.tail = "";
    if (tail === "/") readAfterSlash(lexer, char);
    else if (lexer.mode === "code") readCode(lexer, tail, char);
    else if (tail !== "\\") readLiteral(lexer, tail, char);
    else if (char === "\r") lexer.tail = tail;
  }
  return lexer;
}

/** Reads what follows a slash in code. */
function readAfterSlash(lexer: Lexer, char: string): void {
  if (char === "/" || char === "*") lexer.mode = `/${char}`;
  else if (lexer.divides) readCode(Object.assign(lexer, { divides: false }), "", char);
  else readLiteral(Object.assign(lexer, { mode: "regex" }), "", char);
}

function readCode(lexer: Lexer, tail: string, char: string): void {
  if (WORD.test(char)) {
    // No keyword is as long as what is kept, and a member's name is none.
    lexer.tail = ((/^[\w.]/.test(tail) ? tail : "") + char).slice(0, 11);
    lexer.divides = !BEFORE_OPERAND.test(lexer.tail);
  } else if (char === "'" || char === '"' || char === "`") lexer.mode = char;
  else if (char === "/" || char === ".") lexer.tail = char;
  else if (char === "+" || char === "-") {
    lexer.tail = lexer.divides && tail !== char ? char : "";
    lexer.divides = tail === char;
  } else if (/\S/.test(char)) {
    lexer.divides = char === ")" || char === "]";
    if (char === "{" && lexer.braces) lexer.braces += char;
    if (char !== "}") return;
    if (lexer.braces.endsWith("$")) lexer.mode = "`";
    lexer.braces = lexer.braces.slice(0, -1);
  }
}

function readLiteral(lexer: Lexer, tail: string, char: string): void {
  const { mode } = lexer;
  if (mode === "/*") {
    if (tail + char === "*/") lexer.mode = "code";
    else if (char === "*") lexer.tail = char;
  } else if (mode !== "`" && LINE_BREAK.test(char) && (char < " " || mode === "//")) lexer.mode = "code";
  else if (mode === "//") return;
  else if (char === "\\" || (mode === "`" && char === "$")) lexer.tail = char;
  else if (tail + char === "${") Object.assign(lexer, { mode: "code", divides: false, braces: `${lexer.braces}$` });
  else if (char === (mode === "regex" ? "/" : mode)) Object.assign(lexer, { mode: "code", divides: true });
  else if (mode === "regex" && char === "[") lexer.mode = "class";
  else if (mode === "class" && char === "]") lexer.mode = "regex";
}

/** The mode in which a value would be read. */
export function modeOf({ mode, tail, divides }: Script): Script["mode"] {
  return mode === "code" && tail === "/" && !divides ? "regex" : mode;
}

/** This form is also JSON's, and holds nothing that HTML would change. */
export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

const IN_REGEX = /[\\/[\](){}*+?^$|\n\r\u2028\u2029]/g;
const SPECIAL: Readonly<Record<Exclude<Script["mode"], "code">, RegExp>> = {
  "'": /['\\\n\r\u2028\u2029]/g,
  '"': /["\\\p{Cc}\u2028\u2029]/gu,
  "`": /[`\\\r]|\$(?=\{|$)|^\{/g,
  "//": /[\n\r\u2028\u2029]/g,
  "/*": /\*(?=\/|$)|^\//g,
  regex: IN_REGEX,
  class: IN_REGEX,
};

/** Keeps data within its string, comment or regular expression. With `hasEscapes`, its backslashes start escapes. */
export function escapeLiteral(script: Script, html: string, decodes: boolean, hasEscapes: boolean): string {
  const mode = modeOf(script) as keyof typeof SPECIAL;
  if (html === "" && script.tail === "\\") fail("an empty value cannot follow a backslash in a script");
  if (html === "" && script.tail === "/") return "(?:)";
  const escaped = (text: string): string => replaceChars(text, SPECIAL[mode], decodes, unicodeEscape);
  if (!hasEscapes || script.tail === "\\") return escaped(html);
  return html.replace(/(\\[\w"\\/])|\\|[^\\]+/g, (part, whole?: string) => whole ?? escaped(part));
}

const ITEM =
  /\s*(\[[\s[]*)?(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?=[\s,\]]|$)|[\p{L}\p{N}_]+|('[\p{L}\p{N}_ .-]*'))?([\s\]]*)(,|$)/iuy;

/** Whether data is a number, a word, or a list of these: no call, assignment or other operator. */
export function isPlain(html: string): boolean {
  // Runs of spaces would make the pattern backtrack.
  const text = decode(html).replace(/ +/g, " ");
  if (text === "{}") return true;
  if (/[^\S ]/.test(text)) return false;
  let depth = 0;
  for (ITEM.lastIndex = 0; ITEM.lastIndex < text.length; ) {
    const item = ITEM.exec(text);
    if (!item) return false;
    const [, opened = "", string, closed = ""] = item;
    depth += opened.replaceAll(" ", "").length;
    if (string && depth === 0) return false;
    depth -= closed.replaceAll(" ", "").length;
    if (depth < 0) return false;
  }
  return depth === 0;
}
