/** A translation as TypeScript's protocol for content mappers has it. `schemas/` in its package describes that. */
import type { Diagnostic } from "../../core/errors/diagnostics.ts";
import type { Role, Segment } from "../../tooling/typescript/code.ts";
import type { Translation } from "../../tooling/typescript/translate.ts";

const [VERBATIM, ATOM, ALIAS] = [0, 1, 2];
const [IGNORE, EXPECT] = [0, 1];
/** Hover, signature help, completion, definition and type definition. */
const LOOKING = 0b11111;
/** Implementation, references, highlights and rename. */
const TRACING = 0b1111_00000;
/** A variable is many constants, so `jingu lsp` renames it. */
const FEATURES: Readonly<Record<Role, number>> = { glue: 0, variable: LOOKING, copy: LOOKING | TRACING };

function mapping({ start, end, original, role, isVerbatim }: Segment): number[] {
  const kind = isVerbatim ? VERBATIM : role === "variable" ? ALIAS : ATOM;
  return [start, end - start, original.start, original.end - original.start, kind, FEATURES[role]];
}

/**
 * The protocol's own diagnostics count as syntax errors, after which the compiler checks no file. So each of ours is
 * the message of an error that is expected, and does not come.
 */
export function transformResult(
  { text, segments, muted, syntaxErrors, problems }: Translation,
  length: number,
): object {
  const errors = [...syntaxErrors, ...problems];
  const expectation = ({ start, end }: Diagnostic, index: number): number[] => {
    const from = Math.min(start, length);
    return [from, Math.min(end, length) - from, text.length + index, text.length + index + 1, EXPECT, index];
  };
  return {
    text: text + "\n".repeat(errors.length),
    extension: ".ts",
    mappings: segments.map(mapping),
    diagnosticDirectives: {
      unusedExpectDirectiveDiagnostics: errors.map(({ message }) => ({ code: 1, messageText: message })),
      directives: [...muted.map(({ start, end }) => [0, 0, start, end, IGNORE]), ...errors.map(expectation)],
    },
  };
}
