import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { isStr } from "../../../core/values/markup.ts";
import { compare, equals } from "../../../python/comparison.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, choose, dissectedText, wholeNumber } from "./arguments.ts";

/** Makes a list that sorts as the version does, or gives `undefined` for a text that is no such version. */
type Scheme = (text: string) => unknown[] | undefined;

const DIGITS = /^\d+$/;
const BEFORE_ALL = [-1];
const AFTER_ALL = [9];

function numberOrText(part: string): unknown {
  return DIGITS.test(part) ? wholeNumber(part) : part;
}

/** Any run of digits, of small letters or of other signs is one part. */
export const loose: Scheme = (text) => text.match(/\d+|[a-z]+|[^\da-z.]+/g)?.map(numberOrText);

const strict: Scheme = (text) => {
  const [whole, major, minor, patch = 0, stage, serial] = /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/.exec(text) ?? [];
  return whole
    ? [[major, minor, patch].map(wholeNumber), stage ? [0, stage, wholeNumber(serial)] : AFTER_ALL]
    : undefined;
};

const SEMANTIC = /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([\da-z-]+(?:\.[\da-z-]+)*))?(?:\+[\da-z.-]+)?$/i;

const semantic: Scheme = (text) => {
  const [whole, major, minor, patch, preRelease] = SEMANTIC.exec(text) ?? [];
  const labels = preRelease?.split(".").map((label) => [DIGITS.test(label) ? 0 : 1, numberOrText(label)]);
  return whole ? [[major, minor, patch].map(wholeNumber), labels ? [0, labels] : AFTER_ALL] : undefined;
};

const PEP_440 = new RegExp(
  "^v?(?:(?<epoch>\\d+)!)?(?<release>\\d+(?:\\.\\d+)*)" +
    "(?:[-_.]?(?<stage>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<serial>\\d*))?" +
    "(?:-(?<build>\\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\\d*))?" +
    "(?:[-_.]?dev[-_.]?(?<dev>\\d*))?(?:\\+(?<local>[a-z\\d]+(?:[-_.][a-z\\d]+)*))?$",
);

const pep440: Scheme = (text) => {
  const fields = PEP_440.exec(text.trim().toLowerCase())?.groups;
  if (!fields) return undefined;
  const { epoch = 0, release = "", stage, serial, build, post = build, dev, local } = fields;
  const numbers = release.split(".").map(wholeNumber);
  while (numbers.at(-1) === 0n) numbers.pop();
  const counted = (digits: string | undefined, absent: unknown[]): unknown[] =>
    digits === undefined ? absent : [0, wholeNumber(digits || 0)];
  const unstaged = post === undefined && dev !== undefined ? BEFORE_ALL : AFTER_ALL;
  return [
    wholeNumber(epoch),
    numbers,
    stage ? [0, /^[ab]/.exec(stage)?.[0] ?? "c", wholeNumber(serial || 0)] : unstaged,
    counted(post, BEFORE_ALL),
    counted(dev, AFTER_ALL),
    local?.split(/[-_.]/).map((label) => [DIGITS.test(label) ? 1 : 0, numberOrText(label)]) ?? [],
  ];
};

const SCHEMES = { loose, strict, semver: semantic, semantic, pep440 };

/** The signs of the comparison for which each operator holds. */
const OPERATORS: Readonly<Record<string, readonly number[]>> = {
  "<": [-1],
  lt: [-1],
  "<=": [-1, 0],
  le: [-1, 0],
  ">": [1],
  gt: [1],
  ">=": [0, 1],
  ge: [0, 1],
  "==": [0],
  "=": [0],
  eq: [0],
  "!=": [-1, 1],
  "<>": [-1, 1],
  ne: [-1, 1],
};

const version: Builtin = {
  params: ["version", "operator?", "strict?", "version_type?"],
  run(value, other, operator = "eq", isStrict = null, type = null) {
    if (isStrict !== null && type !== null) fail("give either 'strict' or 'version_type', not both");
    const name = type ?? (isTruthy(isStrict) ? "strict" : "loose");
    const scheme = choose("version type", name, SCHEMES);
    const keyOf = (given: unknown): unknown[] => {
      const text = dissectedText(given, 4);
      return scheme(text) ?? fail(`${repr(text)} is not a ${name} version`);
    };
    const signs = choose("operator", operator, OPERATORS);
    const [a, b] = [keyOf(value), keyOf(other)];
    const parting = a.findIndex((part, index) => index < b.length && !equals(part, b[index]));
    if (isStr(a[parting]) !== isStr(b[parting])) {
      fail(`the versions ${repr(value)} and ${repr(other)} have no order: one has a number where the other has text`);
    }
    return signs.includes(Math.sign(compare(a, b)));
  },
};

export const VERSION_TESTS: Builtins = { version, version_compare: version };
