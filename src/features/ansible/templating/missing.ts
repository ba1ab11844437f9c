import { type TemplateRuntimeError, UndefinedError } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { NO_PARAMS } from "../../../core/values/callable.ts";
import { dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import { signatureOf } from "../../../core/values/signature.ts";
import { StrictChainableUndefined, StrictUndefined } from "../../../core/values/undefined.ts";
import { passedOn } from "./lazy-copy.ts";
import { currentSecrets } from "./secrets.ts";
import { UnknownError } from "./unknown.ts";

/** An undefined value that filters and calls pass on. That of an inline `if` without `else` is not one. */
export function isMissing(value: unknown): value is StrictUndefined {
  return value instanceof StrictUndefined;
}

/** The first undefined item of a list, or value of a dict. */
export function missingItem(value: unknown): unknown {
  return (Array.isArray(value) ? value : isMapping(value) ? dictValues(value) : []).find(isMissing);
}

/**
 * A variable whose template has failed. Jinja reads a template's variables before it runs, so the error waits for the
 * first use, and even `default` and `is defined` are uses.
 */
export class Failure extends StrictChainableUndefined {
  readonly isUnknown: boolean;

  constructor({ reason, constructor: kind }: TemplateRuntimeError) {
    super({ hint: reason, error: kind as typeof TemplateRuntimeError });
    this.isUnknown = kind === UnknownError;
  }
}

export function refuseFailure(value: unknown): void {
  if (value instanceof Failure) value.fail();
}

/** The result of `work`, or an undefined value if it has needed one. */
export function orMissing(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UndefinedError)) throw error;
    return new StrictChainableUndefined({ hint: error.reason });
  }
}

/** These have their own use for an undefined value. */
const TAKES_MISSING = /^(?:ansible\.\w+\.)?(?:d|default|defined|undefined|mandatory|ternary|type_debug)$/;

/** These give one of the values that they were given, and so a `!vault` value stays one. */
const CHOOSES = /(?:^|\.)(?:d|default|extract|first|get|json_query|last|mandatory|pop|string|ternary)$/;

/** Notes the text that a filter or call of this name has made from `input`. */
export function noteResult(name: string, input: unknown, result: unknown): void {
  const isNew = typeof input === "string" || typeof result === "string";
  if (isNew && !CHOOSES.test(name)) currentSecrets()?.noteComputed(result);
}

/** A filter or test that gives an undefined value where it is given one, or meets one. */
export function passingMissing(name: string, builtin: Builtin): Builtin {
  const takesMissing = TAKES_MISSING.test(name);
  const { names, takesRest, takesKeywords } = signatureOf(builtin.params ?? NO_PARAMS);
  const flattened = (args: unknown[]): unknown[] => [
    ...args.slice(0, names.length),
    ...(takesRest ? (args[names.length] as unknown[]) : []),
    ...(takesKeywords ? (args[names.length + Number(takesRest)] as Map<string, unknown>).values() : []),
  ];
  return {
    ...builtin,
    ...("plain" in builtin && { plain: undefined }),
    run(value, ...args) {
      const result = (): unknown =>
        after(builtin.run.call(this, value, ...args), (made) => {
          noteResult(name, value, made);
          return passedOn(made);
        });
      if (takesMissing) return result();
      const missing = isMissing(value) ? value : (takesRest || takesKeywords ? flattened(args) : args).find(isMissing);
      return missing ?? orMissing(result);
    },
  };
}

export function allPassingMissing(builtins: Iterable<readonly [string, Builtin]>): Record<string, Builtin> {
  return Object.fromEntries(Array.from(builtins, ([name, builtin]) => [name, passingMissing(name, builtin)]));
}
