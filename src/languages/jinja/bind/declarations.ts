import type { Span } from "../../../core/errors/source.ts";
import type { Body, Statement } from "../syntax/tree.ts";

const DECLARATIONS: ReadonlySet<Statement["type"]> = /* @__PURE__ */ new Set([
  "Assign",
  "AssignBlock",
  "Macro",
  "Import",
  "FromImport",
  "Extends",
] as const);

/** Whether a statement at the top level does something that the blocks depend on. */
export function isDeclaration(node: Statement): boolean {
  if (node.type !== "If") return DECLARATIONS.has(node.type);
  return node.otherwise.some(isDeclaration) || node.branches.some(({ body }) => body.some(isDeclaration));
}

/** The declarations of a top level, and the conditions that they stand under. */
export function declarationsIn(body: Body): Span[] {
  return body.filter(isDeclaration).flatMap((node): Span[] => {
    if (node.type !== "If") return [node];
    return [
      ...node.branches.flatMap(({ test, body }) => [test, ...declarationsIn(body)]),
      ...declarationsIn(node.otherwise),
    ];
  });
}
