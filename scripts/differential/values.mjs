/** The values that expressions start from, by kind, in the notation of a case's context. */

const float = (text) => ({ $float: text });
const markup = (text) => ({ $markup: text });

const WORDS = [
  ..."a b ab A aB ß İ ǆ ﬁ ΑΣ é e\u0301 😀 日本 $& \\ ' \" < & > / . , - _ 0 1 12 ٣ ² ½ x1 it's 1.5 -7 1e3 0x1F 1_0".split(
    " ",
  ),
  ...["", " ", "  ", "\n", "\r\n", "\t", "\v", "\x1c", "\x85", "\xa0", "\u2028", "\ufeff", "\uffff", "\0", "\x7f"],
  ...[
    "hello world",
    "Well-known (long) words",
    "<b>x</b>",
    "<!-- c -->",
    "&amp;",
    "&#39;",
    "&nbsp",
    "&lt;",
    "inf",
    "nan",
  ],
  ...["http://a.org/x?y=1&z", "www.a.com", "me@a.org", "mailto:me@a.org", "(https://a.io).", "a.net", "ftp://h"],
];

const PEOPLE = [
  { name: "bo", age: 30, city: "Oslo", tags: ["x", "y"], home: { zip: 2 } },
  { name: "Al", age: 7, city: "oslo", tags: [], home: { zip: 1 } },
  { name: "<C>", age: 30, city: null, tags: ["y"], home: {} },
  { name: "al", age: 0.5, city: "Bern", tags: ["z"], home: { zip: 2 } },
  { name: "Di" },
];

const BIG = ["9007199254740992", "-9007199254740993", "18446744073709551616", `1${"0".repeat(30)}`];
const FLOATS =
  "0.0 -0.0 1.0 -2.0 0.5 1.5 2.5 -0.5 0.1 2.675 1e-05 0.0001 123456.789 1e15 1e16 1e22 1.5e300 5e-324 inf -inf";

function text(random) {
  return random.several(1, random.chance(50) ? 1 : 6, () => random.pick(WORDS)).join(random.pick(["", " "]));
}

function percentField(random) {
  const flags = random.several(0, 2, () => random.pick("-+ #0")).join("");
  const size = random.maybe(40, random.below(12)) + random.maybe(40, `.${random.below(8)}`);
  return `%${flags}${size}${random.pick("sssrradddiuxXoeEffFgGc")}`;
}

function braceSpec(random) {
  return [
    random.maybe(35, random.maybe(50, random.pick(["*", "0", "<", "😀"])) + random.pick("<>^=")),
    random.maybe(20, random.pick("+- ")) + random.maybe(4, "z") + random.maybe(12, "#") + random.maybe(20, "0"),
    random.maybe(50, random.below(14)) + random.maybe(20, random.pick(",_")) + random.maybe(35, `.${random.below(8)}`),
    random.maybe(65, random.pick("sdddbxXocneEfffFgG%")),
  ].join("");
}

const listOf = (kind) => (random) => random.several(0, 5, () => randomValue(random, kind));

const MAKERS = {
  str: (random) => (random.chance(20) ? markup(text(random)) : text(random)),
  word: (random) => (random.chance(10) ? markup(random.pick(WORDS)) : random.pick(WORDS)),
  small: (random) => random.pick([0, 1, 1, 2, 2, 3, 4, 5, 8, 13, -1, -2, -5]),
  int: (random) =>
    random.chance(12)
      ? { $int: random.pick(BIG) }
      : random.pick([0, 1, 2, 3, 7, 10, 65, 255, 1000, 1024, 1234567, 2 ** 31, 2 ** 53 - 1, -1, -7, -(2 ** 31)]),
  float: (random) => (random.chance(25) ? (random.below(2e6) - 1e6) / 1e3 : float(random.pick(FLOATS.split(" ")))),
  bool: (random) => random.chance(50),
  none: () => null,
  numbers: (random) => random.several(0, 5, () => randomValue(random, random.pick(["small", "int", "float"]))),
  words: listOf("word"),
  mixed: listOf("scalar"),
  people: (random) => random.several(0, 5, () => random.pick(PEOPLE)),
  pairs: (random) => random.several(0, 3, () => [random.pick("abA"), randomValue(random, "scalar")]),
  dict(random) {
    const isMap = random.chance(30);
    const keys = isMap
      ? ["b", "a", 1, 2, "1", null, 0.5]
      : ["b", "a", "A", "name", "x y", "é", "length", "constructor"];
    const chosen = new Set(random.several(0, 4, () => random.pick(keys)));
    const pairs = [...chosen].map((key) => [key, randomValue(random, random.pick(["scalar", "small", "words"]))]);
    return isMap ? { $map: pairs } : Object.fromEntries(pairs);
  },
  key: (random) => random.pick(["a", "b", "name", "length", "nope", 1, 0, true, null, float("1.0")]),
  path: (random) =>
    random.pick(["name", "name", "age", "age", "city", "home.zip", "tags.0", "tags", "age,name", "no.pe"]),
  percent: (random) => random.pick(["", "<", "%% "]) + percentField(random),
  braces(random) {
    const field = random.pick(["", "", "", "", "0", "0[0]", "0[a]", "0.real", "k"]);
    const written = `{${field}${random.maybe(12, `!${random.pick("rsa")}`)}${random.maybe(85, `:${braceSpec(random)}`)}}`;
    return random.chance(10) ? markup(`<${written}`) : random.pick(["=", "=", "{{"]) + written;
  },
  scalar: (random) => randomValue(random, random.pick(["word", "str", "small", "int", "float", "bool", "none"])),
};

export function randomValue(random, kind) {
  return MAKERS[kind](random);
}
