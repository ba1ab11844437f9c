import { statementCase } from "./statements.mjs";

/** Cases for the lexer and the parser: whitespace, delimiters, literals and broken text. */

const DELIMITERS = [
  ["{%", "%}", "{{", "}}", "{#", "#}"],
  ["{%", "%}", "{{", "}}", "{#", "#}"],
  ["{%", "%}", "{{", "}}", "{#", "#}"],
  ["<%", "%>", "<%=", "%>", "<%#", "%>"],
  ["<!--", "-->", "${", "}", "<!--#", "-->"],
  ["\\BLOCK{", "}", "\\VAR{", "}", "\\#{", "}"],
  ["[%", "%]", "[[", "]]", "[#", "#]"],
  ["((*", "*))", "(((", ")))", "((=", "=))"],
];
const DELIMITER_OPTIONS = ["block", "variable", "comment"].flatMap((tag) => [`${tag}StartString`, `${tag}EndString`]);
const GAPS = [
  "",
  " ",
  "  ",
  "\t",
  "\n",
  "\n",
  "\n",
  "\n\n",
  "\r\n",
  "\r",
  " \n ",
  "\n  ",
  "\f",
  "\v",
  "\xa0",
  "\u2028",
  "\x1c",
  "x",
  "x ",
  "{",
  "}",
  "%",
  "#",
  "-",
];

export function whitespaceCase(random) {
  const delimiters = random.pick(DELIMITERS);
  const options = {
    ...Object.fromEntries(DELIMITER_OPTIONS.map((name, index) => [name, delimiters[index]])),
    trimBlocks: random.chance(50),
    lstripBlocks: random.chance(50),
    keepTrailingNewline: random.chance(50),
    newlineSequence: random.pick(["\n", "\n", "\r\n", "\r"]),
    lineStatementPrefix: random.pick([null, null, "#", "%"]),
    lineCommentPrefix: random.pick([null, null, "##", "//"]),
  };
  const gap = () => random.several(0, 2, () => random.pick(GAPS)).join("");
  const pad = () => random.pick([" ", " ", " ", "", "\n", "\t "]);
  const mark = (marks) => random.maybe(40, random.pick(marks));
  const tag = (kind, inside) =>
    `${delimiters[kind]}${mark("-+")}${pad()}${inside}${pad()}${mark(kind === 2 ? "-" : "-+")}${delimiters[kind + 1]}`;
  const statement = (inside) =>
    options.lineStatementPrefix && random.chance(50)
      ? `\n${random.pick(["", " ", "\t"])}${options.lineStatementPrefix}${mark("-+")} ${inside}${random.pick(["", " ", " ## c"])}\n`
      : tag(0, inside);
  const piece = (depth) =>
    random.pick([
      () => tag(2, random.pick(["v", "'a\nb'", "'\r\n'|length", "{'k': {}}", `'${delimiters[3]}'`, "[1,\n2]"])),
      () => tag(4, random.pick(["c", "", "c\nc", delimiters[2]])),
      () => statement(random.pick(["set v = 2", "set v = (1,\n 2)", `set v = '${delimiters[1]}'`])),
      () => `${statement(`if v${random.maybe(20, ":")}`)}${text(depth - 1)}${statement("endif")}`,
      () => `${statement("for i in [1, 2]")}${text(depth - 1)}${statement("endfor")}`,
      () => `${tag(0, "raw")}${gap()}${random.maybe(50, tag(2, "v"))}${gap()}${tag(0, "endraw")}`,
      () => `${options.lineCommentPrefix ?? ""}${mark("-+")} note${random.maybe(80, "\n")}`,
    ])();
  const text = (depth) => gap() + (depth > 0 ? random.several(1, 3, () => piece(depth) + gap()).join("") : "");
  return { template: text(1 + random.below(2)), context: { v: 1 }, options };
}

const NUMBER_PARTS = [..."0011279_..eE+-", "0x", "0o", "0b", "0X", "f", "00", "99999999999999999"];
const STRING_PARTS = [
  ...String.raw`\\ \' \" \n \t \r \a \b \f \v \0 \7 \101 \777 \8 \x41 \x4 \xe9 \u20ac \u20a \U0001f600 \U00110000 \d \. \N`.split(
    " ",
  ),
  ...["\\\n", "\\\r\n", "\n", "\r", "a", "é", "😀", " ", "'", '"', "' '", "}}", "%}"],
];

export function literalCase(random) {
  const quote = random.pick("'\"");
  const parts = (choices) => random.several(1, 5, () => random.pick(choices)).join("");
  const literal = random.chance(50) ? random.below(3) + parts(NUMBER_PARTS) : quote + parts(STRING_PARTS) + quote;
  return { template: `\n{{ [${literal}] }}`, options: { newlineSequence: random.pick(["\n", "\r\n"]) } };
}

const STRAYS =
  `{{ }} {% %} {# #} ( ) [ ] { } , : . | = == * ** - ~ ' " ? ! ; @ \\ 1 1.5 a é true none if else elif endif for in is not and
  endfor set block endblock macro call filter with without context import as from include extends raw endraw loop recursive
  scoped required ignore missing break caller self _x |nope is\tnope {%\telse\t%} {%\tendfor\t%} {%\tbreak\t%}`.split(
    /[ \n]+/,
  );

/** A sound program, spread over lines, with a few of its tokens dropped, doubled, swapped or replaced. */
export function brokenCase(random) {
  const { template, ...rest } = statementCase(random);
  const tokens = template.match(/\{[{%]|[%}]\}|\w+|'[^']*'|\s+|./g).map((token) => {
    if (token === " ") return random.chance(15) ? "\n" : token;
    return /^[%}]\}$/.test(token) ? token + random.maybe(50, "\n") : token;
  });
  for (let edits = random.chance(80) ? 1 : 2; edits > 0; edits--) {
    const at = random.below(tokens.length);
    const stray = ` ${random.pick(STRAYS)} `;
    random.pick([
      () => tokens.splice(at, 1),
      () => tokens.splice(at, 1, stray),
      () => tokens.splice(at, 0, stray),
      () => tokens.splice(at, 0, stray),
      () => tokens.splice(at, 0, random.pick(tokens)),
      () => tokens.splice(at, random.below(12)),
      () => tokens.splice(at + 1),
    ])();
  }
  return { ...rest, template: tokens.join("") };
}
