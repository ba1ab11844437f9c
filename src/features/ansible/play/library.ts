import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { Dict, dictEntries } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isList, isMapping, typeName } from "../../../core/values/kinds.ts";
import { Range } from "../../../core/values/range.ts";
import { isUndefined } from "../../../core/values/undefined.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import { FILTERS, TESTS } from "../../../languages/jinja/library/registry.ts";
import { WrittenDate } from "../../../python/datetime.ts";
import { repr, toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { readBlocks } from "../../files/input.ts";
import { holdsBytes, textOfBytes } from "../algorithms/binary-text.ts";
import { GENERAL_FILTERS } from "../collections/general.ts";
import { type Builtins, checkDepth, stringArgument, wholeNumber } from "../filters/arguments.ts";
import { bytesOf, isUtf8, nodeCrypto } from "../filters/digests.ts";
import { refuseInSandbox } from "../filters/machine.ts";
import { ANSIBLE_FILTERS, ANSIBLE_TESTS, named } from "../filters/registry.ts";
import { filesMatching } from "../lookups/files.ts";
import { CURRENT_ADDRESS_FILTERS, CURRENT_ADDRESS_TESTS } from "../network/registry.ts";
import { currentCaller } from "../templating/evaluator.ts";
import { handedOver, isLazyCopy, LazyDict } from "../templating/lazy-copy.ts";
import { allPassingMissing, isMissing, missingItem, orMissing, refuseFailure } from "../templating/missing.ts";
import { RULES } from "../templating/rules.ts";
import { currentSecrets } from "../templating/secrets.ts";
import { isEncrypted } from "../templating/tags.ts";
import { decrypt, encrypt, isVaultText } from "../vault/vault.ts";
import { TaggedText } from "../yaml/nodes.ts";
import { RESULT_TESTS } from "./results.ts";
import { inSetOrder, type SetOperation } from "./set-order.ts";

// The filters and tests of ansible-core 2.20: those of the extension, with what has changed or come since.

type Revision = (
  earlier: (value: unknown, ...args: unknown[]) => unknown,
  value: unknown,
  ...args: unknown[]
) => unknown;

function revised(builtin: Builtin | undefined, revision: Revision, ...moreParams: string[]): Builtin {
  const { run, params } = builtin as Builtin;
  return {
    ...builtin,
    params: moreParams.length > 0 ? [...(params ?? []), ...moreParams] : params,
    run(value, ...args) {
      return revision(run.bind(this), value, ...args);
    },
  };
}

/** A variable that has failed is not an undefined one. */
const refusingFailure: Revision = (earlier, value, ...args) => {
  refuseFailure(value);
  return earlier(value, ...args);
};

/** An inline `if` without `else` gives a value that `default` leaves as it is. */
const withDefault: Revision = (earlier, value, fallback, onlyIfFalse = false) => {
  refuseFailure(value);
  if (isMissing(value) || value === undefined) return fallback === undefined ? "" : fallback;
  return isUndefined(value) && !isTruthy(onlyIfFalse) ? value : earlier(value, fallback, onlyIfFalse);
};

/** These go through all the items, and an undefined one makes their result undefined. */
const WALKING = ["batch", "dict2items", "dictsort", "flatten", "items", "reverse", "zip"];

const walking: Revision = (earlier, value, ...args) => {
  return missingItem(value) ?? earlier(value, ...args);
};

/** With nothing to merge in, the result is the dict itself, and a change to one shows in the other. */
const combine: Revision = (earlier, value, others, keywords) => {
  const later = others as unknown[];
  const merged = [value, ...later].map(missingItem).find(isMissing) ?? earlier(value, others, keywords);
  const addsNothing = isMapping(merged) && later.every((dict) => isMapping(dict) && !isTruthy(dict));
  return addsNothing && isMapping(value) && isTruthy(value) ? value : merged;
};

function ordered(operation: SetOperation): Revision {
  return (earlier, a, b) => {
    const [first, second] = [itemsOf(a), itemsOf(b)];
    return inSetOrder(operation, first, second) ?? earlier(first, second);
  };
}

/** The lists and dicts that have been read from text, and so hold no `!vault` value. */
const parsed = new WeakSet<object>();

const parsing: Revision = (earlier, value) => {
  const result = handedOver(earlier(value));
  if (typeof value === "string" && typeof result === "object" && result !== null) parsed.add(result);
  return result;
};

/** The encrypted form of a `!vault` value. A variable's dict knows what its `source` was. */
function encryptedFormOf(value: unknown, source?: unknown): string | undefined {
  if (isEncrypted(source)) return toText(source.__ansible_vault);
  return source !== undefined && source === value ? undefined : currentSecrets()?.encryptedFormOf(value);
}

/**
 * A `!vault` value is written encrypted. A list or dict that the template has written gets no anchor where it occurs
 * twice, so it is copied.
 */
function forYaml(value: unknown, copies: Map<unknown, unknown>, depth: number, source?: unknown): unknown {
  const encrypted = encryptedFormOf(value, source);
  if (encrypted !== undefined) return new TaggedText("!vault", encrypted);
  if (value instanceof WrittenDate) {
    return new WrittenDate(value.getTime(), value.hasTime(), value.offset(), value.spareMicroseconds());
  }
  if (copies.has(value) || !(Array.isArray(value) || isMapping(value))) return copies.get(value) ?? value;
  checkDepth(depth);
  const isPlain = source === value || parsed.has(value);
  const part = (item: unknown, itsSource?: unknown): unknown =>
    forYaml(item, copies, depth + 1, isPlain ? item : itsSource);
  const sourceOf = (key: unknown): unknown => (value instanceof LazyDict ? value.sourceOf(key) : undefined);
  const copy = Array.isArray(value)
    ? itemsOf(value).map((item) => part(item))
    : new Dict(
        dictEntries(value).map(([key, item]) => [
          keyForYaml(key, isPlain || sourceOf(key) !== undefined),
          part(item, sourceOf(key)),
        ]),
      );
  if (isLazyCopy(value)) copies.set(value, copy);
  return copy;
}

function keyForYaml(key: unknown, isWritten: boolean): unknown {
  return isWritten || typeof key !== "string" ? key : forYaml(key, new Map(), 0);
}

const toYaml: Revision = (earlier, value, ...args) => earlier(forYaml(value, new Map(), 0), ...args);
const toJson: Revision = (earlier, value, ...args) => earlier(value instanceof Range ? itemsOf(value) : value, ...args);

/** Those that passlib, which Ansible hashes with, takes by default. */
const USUAL_ROUNDS: Readonly<Record<string, number>> = { sha256: 535_000, sha512: 656_000 };

/** Where crypt(3) would cut a salt short or pass over an argument, passlib refuses. */
const passwordHash: Revision = (earlier, value, type = "sha512", salt = null, saltSize = null, rounds = null) => {
  const scheme = toText(type).replace("_crypt", "");
  const longest = scheme === "md5" ? 8 : 16;
  if (toText(salt ?? "").length > longest || wholeNumber(saltSize ?? 0) > longest)
    fail(`a salt for ${scheme} has at most ${longest} characters`);
  if (scheme === "md5" && isTruthy(rounds)) fail("a password hash by md5 takes no rounds");
  if (typeof value !== "object" && (stringArgument(value).includes("\0") || holdsBytes(toText(value))))
    fail("a password cannot hold a NUL, or bytes that are not UTF-8");
  return earlier(
    value,
    type,
    salt,
    isTruthy(saltSize) ? saltSize : null,
    isTruthy(rounds) ? rounds : USUAL_ROUNDS[scheme],
  );
};

/** An undefined value inside the data is an error, and does not make the result undefined. */
const jsonQuery: Revision = (earlier, value, expression) => {
  const found = orMissing(() => earlier(value, expression));
  return isMissing(found) ? fail(found.message) : found;
};

const REVISIONS: Readonly<Record<string, Revision>> = {
  ...Object.fromEntries(WALKING.map((name) => [name, walking])),
  bool: (earlier, value) => earlier(value) ?? false,
  combine,
  d: withDefault,
  default: withDefault,
  difference: ordered("difference"),
  from_json: parsing,
  from_yaml: parsing,
  from_yaml_all: (earlier, value) => parsing(earlier, value) ?? [],
  intersect: ordered("intersect"),
  list: (earlier, value) => (isMapping(value) ? undefined : missingItem(value)) ?? earlier(value),
  // Its error must not pass for one more undefined value.
  mandatory: (_, value, message = null) => {
    refuseFailure(value);
    return isMissing(value) ? fail(toText(message ?? `a mandatory value is missing: ${value.message}`)) : value;
  },
  password_hash: passwordHash,
  pprint: (earlier, value) => (isList(value) || isMapping(value) ? repr(value) : earlier(value)),
  // The '\1' of a template's file is a control character, which the extension would take for a group.
  regex_replace: (earlier, value, pattern, replacement = "", ...rest) =>
    earlier(
      value,
      pattern,
      stringArgument(replacement).replace(/[^\b-\uffff\0]/g, (char) => `\\00${char.charCodeAt(0)}`),
      ...rest,
    ),
  symmetric_difference: ordered("symmetric_difference"),
  ternary: (earlier, value, ...args) => (isMissing(value) ? value : earlier(value, ...args)),
  to_json: toJson,
  // Ansible drops the separators that it is given.
  to_nice_json: (earlier, value, indent, sortKeys, ascii) => toJson(earlier, value, indent, sortKeys, ascii),
  to_nice_yaml: toYaml,
  to_yaml: toYaml,
  type_debug: (_, value) => {
    refuseFailure(value);
    if (value instanceof WrittenDate && !value.hasTime()) return "date";
    return isMissing(value) ? "UndefinedMarker" : typeName(value);
  },
  union: ordered("union"),
};

const vault: Builtin = {
  params: ["secret", "salt?", "vault_id?", "wrap_object?"],
  run(value, secret, salt = null, id = "filter_default", wraps = false) {
    if (isTruthy(wraps)) fail("'vault' does not support wrap_object");
    const saltBytes = salt === null ? nodeCrypto().randomBytes(32) : bytesOf(salt);
    return encrypt(bytesOf(value), stringArgument(secret), saltBytes, id === "default" ? undefined : toText(id));
  },
};

const unvault: Builtin = {
  params: ["secret", "vault_id?"],
  run(value, secret) {
    const text = stringArgument(value);
    if (!isVaultText(text)) return text;
    const [plain, { vault }] = [decrypt(text, [stringArgument(secret)], "the value"), currentCaller().evaluator];
    vault.secrets.add(plain);
    return vault.shown(plain);
  },
};

function fileglob(pattern: unknown): string[] {
  refuseInSandbox();
  return filesMatching(stringArgument(pattern));
}

function coreFilters(): Builtins {
  const earlier = { ...FILTERS, ...ANSIBLE_FILTERS };
  const revisions = Object.entries(REVISIONS).map(([name, revision]) => [name, revised(earlier[name], revision)]);
  const encode: Revision = (run, value, encoding, isUrlSafe = false) => {
    const text = toText(run(value, encoding));
    return isTruthy(isUrlSafe) ? text.replaceAll("+", "-").replaceAll("/", "_") : text;
  };
  const decode: Revision = (run, value, encoding = "utf-8", isUrlSafe = false) => {
    const text = isTruthy(isUrlSafe) ? toText(value).replaceAll("-", "+").replaceAll("_", "/") : value;
    return isUtf8(encoding) ? textOfBytes(Buffer.from(toText(run(text, "latin-1")), "latin1")) : run(text, encoding);
  };
  return {
    ...Object.fromEntries(revisions),
    b64decode: revised(earlier.b64decode, decode, "urlsafe?"),
    b64encode: revised(earlier.b64encode, encode, "urlsafe?"),
    fileglob: { run: fileglob },
    unvault,
    vault,
  };
}

function coreTests(): Builtins {
  return {
    ...RESULT_TESTS,
    defined: revised(TESTS.defined, refusingFailure),
    undefined: revised(TESTS.undefined, refusingFailure),
    // Any text is a relative URI.
    uri: revised(ANSIBLE_TESTS.uri, (earlier, value, schemes = null) => earlier(value, schemes) || !isTruthy(schemes)),
    vault_encrypted: { run: (value) => encryptedFormOf(value) !== undefined },
    vaulted_file: {
      run(path) {
        refuseInSandbox();
        const [start] = readBlocks(stringArgument(path));
        return isVaultText(String(start));
      },
    },
  };
}

export function currentLibrary(): { filters: Builtins; tests: Builtins } {
  const [filters, tests] = [coreFilters(), coreTests()];
  const general = { ...GENERAL_FILTERS, json_query: revised(GENERAL_FILTERS.json_query, jsonQuery) };
  const changedFilters = named({
    "": [filters, CURRENT_ADDRESS_FILTERS, general],
    "ansible.builtin.": [filters, CURRENT_ADDRESS_FILTERS, { json_query: general.json_query }],
    "ansible.netcommon.": [CURRENT_ADDRESS_FILTERS],
    "ansible.utils.": [CURRENT_ADDRESS_FILTERS],
    "community.general.": [general],
  });
  const changedTests = named({
    "": [tests, CURRENT_ADDRESS_TESTS],
    "ansible.builtin.": [tests],
    "ansible.utils.": [CURRENT_ADDRESS_TESTS],
  });
  return {
    filters: allPassingMissing(Object.entries({ ...FILTERS, ...ANSIBLE_FILTERS, ...changedFilters })),
    tests: allPassingMissing(Object.entries({ ...TESTS, ...ANSIBLE_TESTS, ...changedTests })),
  };
}

export function addLibrary(environment: Environment): void {
  const { filters, tests } = currentLibrary();
  environment.addBuiltins("filter", { ...filters, ...RULES });
  environment.addBuiltins("test", tests);
}
