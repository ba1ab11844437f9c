import { UndefinedError } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { typeName } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { isNumeric } from "../../../core/values/numbers.ts";
import { asUndefined, isUndefined } from "../../../core/values/undefined.ts";
import { toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, subjectText } from "./arguments.ts";

/** Only a few words and the number one are true. None stays None. */
function toBool(value: unknown): boolean | null {
  if (value === null) return null;
  if (isStr(value)) return /^(?:yes|on|true|1)$/i.test(value.toString());
  return isTruthy(value) && isNumeric(value) && Number(value) === 1;
}

const ternary: Builtin = {
  params: ["true_val", "false_val", "none_val?"],
  run(value, ifTrue, ifFalse, ifNone = null) {
    if (value === null && ifNone !== null) return ifNone;
    return isTruthy(value) ? ifTrue : ifFalse;
  },
};

const mandatory: Builtin = {
  params: ["msg?"],
  lazy: true,
  run(value, message = null) {
    if (!isUndefined(value)) return value;
    throw new UndefinedError(toText(message ?? `a mandatory value is missing: ${asUndefined(value).message}`));
  },
};

export const LOGIC_FILTERS: Builtins = {
  bool: { run: toBool },
  mandatory,
  ternary,
  type_debug: { lazy: true, run: typeName },
};

function truthTest(expected: boolean): Builtin {
  return {
    params: ["convert_bool?"],
    run(value, convertBool = false) {
      const saysNo =
        isTruthy(convertBool) && isStr(value) && /^(?:n|no|off|f|false|0)$/i.test(subjectText(value).trim());
      return (isTruthy(value) && !saysNo) === expected;
    },
  };
}

export const LOGIC_TESTS: Builtins = { falsy: truthTest(false), truthy: truthTest(true) };
