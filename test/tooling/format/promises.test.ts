import fc from "fast-check";
import { Environment } from "jingu";
import plugin from "jingu/prettier";
import { format } from "prettier";
import { expect, test } from "vitest";
import { formatTemplate } from "../../../src/languages/jinja/tooling/format/format.ts";

const gap = fc.constantFrom("", "", " ", "  ", "\n", "\t", "\r\n ");

/** Source text from a pattern. `_` is any whitespace or none, a space is some, and each `@` is the next of `parts`. */
function written(pattern, ...parts) {
  const holes = [...parts];
  const pieces = pattern.split(/([_ @])/).map((piece) => {
    if (piece === "@") return holes.shift();
    return piece === "_" ? gap : piece === " " ? gap.map((space) => space || " ") : fc.constant(piece);
  });
  return fc.tuple(...pieces).map((texts) => texts.join(""));
}

const string = fc.constantFrom(
  ...["'a'", '"b c"', `'"'`, `"'"`, "'}}'", '"%}"', "'x \n y'", "'x\\\r\ny'", "s", "'é😀'"],
  ...[String.raw`'it\'s'`, String.raw`"\"\n"`, String.raw`'\\'`, String.raw`'\\\''`, "'a' \"b\""],
);

// Every expression has a type, so that nearly all templates render.
const { number, text, list } = fc.letrec((tie) => {
  const [n, s, xs] = [tie("number"), tie("text"), tie("list")];
  const either = (...choices) => fc.oneof({ maxDepth: 3, depthIdentifier: "expression" }, ...choices);
  return {
    number: either(
      fc.constantFrom("n", "1", "0x1F", "2.5", "1_000", "rows.0.1", "true"),
      written("@_@_@", n, fc.constantFrom("+", "-", "*"), n),
      written("-_@", n),
      written("(_(_@_)_|_round_(_precision_=_1_)_)", n),
      written("(_@ if not @ else @_)", n, xs, n),
      written("(_n is not in_@_)", written("[_@_]", n)),
      written("{_'k'_:_@_,_1_:_{_}_}_._k", n),
      written("(_@_|_length_)", xs),
    ),
    text: either(
      string,
      written("(_@_~_@_~_(_@_)_)", s, s, n),
      written("(_@_|_replace_(_@_,_@_)_|_upper_)", s, s, s),
      written("(_@_|_join_(_*_[_@_]_)_)", xs, s),
    ),
    list: either(
      fc.constantFrom("xs", "[]"),
      written("[_@_,_@_@_]", n, n, fc.constantFrom("", ",")),
      written("(_@_,_)", n),
      written("@_[_1_:_:_-_1_]", xs),
      written("[_@ for n in @ if n_]", n, xs),
      written("(_@_|_map_(_(_n_,_k_)_=>_@_)_|_list_)", xs, n),
    ),
  };
});

const value = fc.oneof(number, text, list);
const mark = fc.constantFrom("", "", "-", "+");
const block = (pattern, ...parts) => written(`{%@_${pattern}_@%}`, mark, ...parts, mark);
const data = fc.constantFrom("a", " ", "  ", "\n", "\n\t", "\r\n", "\r", " \n\n", '<a b="', '">', "}");

const { body } = fc.letrec((tie) => ({
  body: fc.array(tie("statement"), { maxLength: 5 }).map((parts) => parts.join("")),
  statement: fc.oneof(
    { maxDepth: 3 },
    data,
    data,
    written("{{@ @_@}}", mark, value, fc.constantFrom("", "-")),
    written("{#@_@_@#}", mark, fc.constantFrom("note", "prettier-ignore", "prettier-ignore-start"), mark),
    written("{%_raw_%}@{{a}}@{%@_endraw_%}", data, data, mark),
    block("set s_=_@", text),
    written("@@@@@", block("if @", value), tie("body"), block("else"), tie("body"), block("endif")),
    written("@@@", block("for n in @", list), tie("body"), block("endfor")),
    written("@@@", block("with n_=_@_,_s_=_@", number, text), tie("body"), block("endwith")),
    written("@@@{{_m_(_)_}}", block("macro m_(_n_=_2_)"), data, block("endmacro")),
    written("\n@[_@_]@\n", fc.constantFrom("%%set xs=", "  %%  set xs = "), number, fc.constantFrom("", "  ", "\n")),
  ),
}));

const style = fc.record({
  printWidth: fc.integer({ min: 1, max: 100 }),
  tabWidth: fc.integer({ min: 0, max: 8 }),
  useTabs: fc.boolean(),
  singleQuote: fc.boolean(),
});

const syntax = { lineStatementPrefix: "%%" };
const environments = [0, 1, 2, 3, 4, 5, 6, 7].map(
  (bits) =>
    new Environment({
      ...syntax,
      extensions: ["arrows", "comprehensions"],
      trimBlocks: Boolean(bits & 1),
      lstripBlocks: Boolean(bits & 2),
      keepTrailingNewline: Boolean(bits & 4),
    }),
);

const context = { n: 3, s: "text", xs: [1, 2, 3], rows: [[4, 5]] };
const renderings = (source) => environments.map((env) => env.fromString(source).render(context));
const runs = { seed: 8, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) };

test("formatting never changes what a template renders", async () => {
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(body, style, async (source, options) => {
      const formatted = formatTemplate({ text: source }, { ...syntax, ...options });
      const byPlugin = await format(source, { ...syntax, ...options, parser: "jinja", plugins: [plugin] });
      const expected = renderings(source);
      expect(renderings(formatted)).toEqual(expected);
      expect(renderings(byPlugin)).toEqual(expected);
      if (formatted !== source) changed++;
    }),
    runs,
  );
  expect(changed).toBeGreaterThan(runs.numRuns / 2);
});

test("formatting twice changes nothing more", () => {
  fc.assert(
    fc.property(body, style, (source, options) => {
      const once = formatTemplate({ text: source }, { ...syntax, ...options });
      expect(formatTemplate({ text: once }, { ...syntax, ...options })).toBe(once);
    }),
    { ...runs, numRuns: runs.numRuns * 3 },
  );
});
