import { fail } from "../../errors/errors.ts";
import { readBlocks } from "../../files/input.ts";
import { FILTERS, TESTS } from "../../languages/jinja/library/registry.ts";
import { WrittenDate } from "../../python/datetime.ts";
import { repr, toText } from "../../python/text.ts";
import { isTruthy } from "../../python/truth.ts";
import type { Builtin } from "../../values/builtin.ts";
import { Dict, dictEntries } from "../../values/dict.ts";
import { itemsOf } from "../../values/iteration.ts";
import { isList, isMapping, typeName } from "../../values/kinds.ts";
import { Range } from "../../values/range.ts";
import { isUndefined } from "../../values/undefined.ts";
import { type Builtins, checkDepth, stringArgument } from "../arguments.ts";
import { GENERAL_FILTERS } from "../collections/general.ts";
import { bytesOf, nodeCrypto } from "../digests.ts";
import { filesMatching } from "../lookups/files.ts";
import { refuseInSandbox } from "../machine.ts";
import { ANSIBLE_FILTERS, ANSIBLE_TESTS, named } from "../names.ts";
import { CURRENT_ADDRESS_FILTERS, CURRENT_ADDRESS_TESTS } from "../network/registry.ts";
import { currentTask } from "../templating/evaluator.ts";
import { isLazyCopy } from "../templating/lazy-copy.ts";
import { allPassingMissing, isMissing, missingItem, refuseFailure } from "../templating/missing.ts";
import { decrypt, encrypt, isVaultText } from "../vault.ts";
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

/** A list or dict that the template has written gets no anchor where it occurs twice, so it is copied. */
function forYaml(value: unknown, copies: Map<unknown, unknown>, depth: number): unknown {
  // Ansible writes it back encrypted, and here it is no longer known from other text.
  if (currentTask().evaluator.vault.hasOpened(value)) {
    fail("a !vault value cannot be written as YAML, where Ansible would keep it encrypted; to_json gives its text");
  }
  if (value instanceof WrittenDate) {
    return new WrittenDate(value.getTime(), value.hasTime(), value.offset(), value.spareMicroseconds());
  }
  if (copies.has(value) || !(Array.isArray(value) || isMapping(value))) return copies.get(value) ?? value;
  checkDepth(depth);
  const copy = Array.isArray(value)
    ? itemsOf(value).map((item) => forYaml(item, copies, depth + 1))
    : new Dict(dictEntries(value).map(([key, item]) => [key, forYaml(item, copies, depth + 1)]));
  if (isLazyCopy(value)) copies.set(value, copy);
  return copy;
}

const toYaml: Revision = (earlier, value, ...args) => earlier(forYaml(value, new Map(), 0), ...args);
const toJson: Revision = (earlier, value, ...args) => earlier(value instanceof Range ? itemsOf(value) : value, ...args);

/** Those that passlib, which Ansible hashes with, takes by default. */
const USUAL_ROUNDS: Readonly<Record<string, number>> = { sha256: 535_000, sha512: 656_000 };

const REVISIONS: Readonly<Record<string, Revision>> = {
  ...Object.fromEntries(WALKING.map((name) => [name, walking])),
  bool: (earlier, value) => earlier(value) ?? false,
  combine,
  d: withDefault,
  default: withDefault,
  difference: ordered("difference"),
  from_yaml_all: (earlier, value) => earlier(value) ?? [],
  intersect: ordered("intersect"),
  list: (earlier, value) => (isMapping(value) ? undefined : missingItem(value)) ?? earlier(value),
  // Its error must not pass for one more undefined value.
  mandatory: (_, value, message = null) => {
    refuseFailure(value);
    return isMissing(value) ? fail(toText(message ?? `a mandatory value is missing: ${value.message}`)) : value;
  },
  password_hash: (earlier, value, type = "sha512", salt, saltSize, rounds) =>
    earlier(value, type, salt, saltSize, rounds ?? USUAL_ROUNDS[toText(type).replace("_crypt", "")]),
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
    const [plain, { vault }] = [decrypt(text, [stringArgument(secret)], "the value"), currentTask().evaluator];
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
  const decode: Revision = (run, value, encoding, isUrlSafe = false) =>
    run(isTruthy(isUrlSafe) ? toText(value).replaceAll("-", "+").replaceAll("_", "/") : value, encoding);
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
    vault_encrypted: { run: (value) => currentTask().evaluator.vault.hasOpened(value) },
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
  const changedFilters = named({
    "": [filters, CURRENT_ADDRESS_FILTERS, GENERAL_FILTERS],
    "ansible.builtin.": [filters, CURRENT_ADDRESS_FILTERS, { json_query: GENERAL_FILTERS.json_query as Builtin }],
    "ansible.netcommon.": [CURRENT_ADDRESS_FILTERS],
    "ansible.utils.": [CURRENT_ADDRESS_FILTERS],
    "community.general.": [GENERAL_FILTERS],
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
