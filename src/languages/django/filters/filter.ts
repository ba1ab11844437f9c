import { TemplateLimitError, TemplateRuntimeError } from "../../../core/errors/errors.ts";
import type { Builtin, Description } from "../../../core/values/builtin.ts";
import { Markup } from "../../../core/values/markup.ts";
import { forgiveAny } from "../runtime/conditions.ts";
import type { Context } from "../runtime/context.ts";
import { markSafe, str } from "../runtime/text.ts";

/** One of Django's own filters. It has at most one parameter, whose name ends in `?` if it is optional. */
export interface Filter<Value = unknown> extends Heading {
  run(value: Value, argument: unknown, context: Context): unknown;
}

/** A filter's record without its code. */
export type Heading = Description & Pick<Builtin, "library" | "params">;

/** A filter that adds no HTML, so that safe text stays safe. */
export function safeFilter({ run, ...heading }: Filter): Filter {
  return {
    ...heading,
    run: (value, argument, context) =>
      value instanceof Markup ? markSafe(run(value.toString(), argument, context)) : run(value, argument, context),
  };
}

/** A filter that works on the text of any value. */
export function textFilter({ run, ...heading }: Filter<string>): Filter {
  return { ...heading, run: (value, argument, context) => run(str(value), argument, context) };
}

export function safeTextFilter(filter: Filter<string>): Filter {
  return safeFilter(textFilter(filter));
}

/** A filter that makes HTML of text. `escapes` says whether the text has still to be escaped. */
export function htmlFilter({
  run,
  ...heading
}: Heading & { run(text: string, escapes: boolean, argument: unknown): string }): Filter {
  return {
    ...heading,
    run: (value, argument, { session }) =>
      new Markup(run(str(value), session.autoescape && !(value instanceof Markup), argument)),
  };
}

const MAX_SIZE = 10_000_000;

/** For a text whose length a template gives as a number. */
export function checkSize(characters: number): number {
  if (characters > MAX_SIZE) throw new TemplateLimitError(`a width or count may give ${MAX_SIZE} characters at most`);
  return characters;
}

/** Many filters give a fallback where Python's operation refuses its operands. */
export function orElse(fallback: unknown, attempt: () => unknown): unknown {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof TemplateRuntimeError)) throw error;
    forgiveAny(error);
    return fallback;
  }
}
