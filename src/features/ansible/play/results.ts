import type { Builtin } from "../../../core/values/builtin.ts";
import { dictGet, dictHas } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { isTruthy } from "../../../python/truth.ts";
import type { Builtins } from "../filters/arguments.ts";

function says(result: unknown, key: string, otherwise = false): boolean {
  return isTruthy(dictGet(dictArgument(result), key) ?? (dictHas(dictArgument(result), key) ? null : otherwise));
}

function field(key: string, wanted = true, otherwise = false): Builtin {
  return { run: (result) => says(result, key, otherwise) === wanted };
}

/** The result of a loop has changed if that of any round has. */
const changed: Builtin = {
  run(result) {
    const rounds = dictHas(dictArgument(result), "changed") ? undefined : dictGet(dictArgument(result), "results");
    return Array.isArray(rounds)
      ? rounds.some((round) => isMapping(round) && says(round, "changed"))
      : says(result, "changed");
  },
};

const [failed, succeeded, skipped] = [field("failed"), field("failed", false), field("skipped")];

/** The tests on what a task has registered. One that is not async has both started and finished. */
export const RESULT_TESTS: Builtins = {
  change: changed,
  changed,
  failed,
  failure: failed,
  finished: field("finished", true, true),
  reachable: field("unreachable", false),
  skip: skipped,
  skipped,
  started: field("started", true, true),
  succeeded,
  success: succeeded,
  successful: succeeded,
  timedout: { run: (result) => says(result, "timedout") && says(dictGet(dictArgument(result), "timedout"), "period") },
  unreachable: field("unreachable"),
};
