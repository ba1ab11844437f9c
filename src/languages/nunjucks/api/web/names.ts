import { joinNames } from "../../../../core/runtime/names.ts";

/** The name that `to` means inside the template `from`, where names are addresses. */
export function resolveName(from: string, to: string): string {
  return joinNames(to, from);
}
