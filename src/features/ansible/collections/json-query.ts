import type { Builtin } from "../../../core/values/builtin.ts";
import { dissectedText, stringArgument } from "../filters/arguments.ts";
import { evaluate } from "../jmespath/evaluate.ts";
import { parseQuery } from "../jmespath/parser.ts";

/** JavaScript's JMESPath libraries have another dialect than Python's, know only JSON's types, and read any property. */
export const jsonQuery: Builtin = {
  params: ["expr"],
  run: (value, expression) => evaluate(parseQuery(dissectedText(stringArgument(expression))), value),
};
