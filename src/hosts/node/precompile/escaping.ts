import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import { endingOf, PLAIN_TEXT_TYPES } from "../../../core/engine/plain-text.ts";

/**
 * Escaping is fixed in a module, which may later serve beside `Views`. So where those would escape a name that an
 * `Environment` would not, as `card.jinja`, the user must choose. `advice` says how.
 */
export function requireEscapingChoice(environment: BaseEnvironment, name: string, advice: string): void {
  if (
    environment.options.autoescape !== undefined ||
    environment.frontEnd.escapes(name) ||
    PLAIN_TEXT_TYPES.has(endingOf(name))
  )
    return;
  throw new Error(`the ending of ${name} does not say whether to escape it as HTML; ${advice}`);
}
