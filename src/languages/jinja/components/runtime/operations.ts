/** The functions that templates with components call. Precompiled templates import these by name, so change none. */

export { linkWritten } from "./attribute-values.ts";
export { emptyAttrs } from "./attrs.ts";
export { emptyContent, pendingContent } from "./content.ts";
export { isComponentUse, lacksArgument, readArgument, supplyArgument } from "./context.ts";
export { linkComponent } from "./use.ts";
