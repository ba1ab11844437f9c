import type { ContextualEscaping } from "../../core/engine/language.ts";
import { contextualEscaping } from "./index.ts";

/** `#escaping` in Node, where the option may be `true`. */
export function escapingOf(option: true | ContextualEscaping): ContextualEscaping {
  return option === true ? contextualEscaping : option;
}
