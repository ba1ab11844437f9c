import { qualifiedTypeName } from "../../core/values/kinds.ts";
import { Undefined } from "../../core/values/undefined.ts";
import { repr } from "../../python/text.ts";

/** Prints what is missing, in braces. */
export class DebugUndefined extends Undefined {
  override toString(): string {
    if (this.hint !== undefined) return `{{ undefined value printed: ${this.hint} }}`;
    if (this.obj === undefined) return `{{ ${this.name ?? "None"} }}`;
    const owner = this.obj === null ? "None" : `${qualifiedTypeName(this.obj)} object`;
    return `{{ no such element: ${owner}[${repr(this.name)}] }}`;
  }
}
