import type { ContextualEscaping } from "../../core/engine/language.ts";

/** `#escaping` elsewhere. */
export function escapingOf(option: true | ContextualEscaping): ContextualEscaping {
  if (option === true)
    throw new TypeError('outside Node, import { contextualEscaping } from "jingu/web" and give that');
  return option;
}
