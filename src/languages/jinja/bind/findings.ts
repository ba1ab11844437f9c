import type { BuiltinUse } from "../../../core/engine/symbols.ts";
import type { Diagnostic } from "../../../core/errors/diagnostics.ts";
import type * as Tree from "../syntax/tree.ts";
import type { JinjaDependency } from "./dependencies.ts";
import type { Scope } from "./scope.ts";

/** What the binder has found so far. */
export class Findings {
  readonly contextNames = new Set<string>();
  variables = 0;
  readonly diagnostics: Diagnostic[] = [];
  readonly blocks: { readonly node: Tree.Block; readonly scope: Scope }[] = [];
  /** Each top-level name, and whether importing the template gives it. */
  readonly exported = new Map<string, boolean>();
  readonly dependencies: JinjaDependency[] = [];
  readonly builtins: BuiltinUse[] = [];
  /** One entry for each place that hands its local variables on. */
  readonly handovers: Scope[] = [];
  /** Which of `caller`, `kwargs`, `varargs`, `self` and `super` occur. */
  readonly specialNames = new Set<string>();
  /** How many reads of `loop`, and scoped blocks, there have been. Without any, a body need not be searched. */
  loopMentions = 0;
  /** The names whose attributes `set` assigns. */
  readonly namespaces = new Set<string>();
  extendsConditionally = false;
  hasAutoescape = false;
  /** In nodes. One in a macro or a loop counts for more, since each of those may search its body for names. */
  size = 0;
}
