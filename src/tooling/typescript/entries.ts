/** What the tools that run no compiler make of a template's declaration. */
import type { Entry } from "../../core/engine/declaration.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import type { Report } from "../checks/problems.ts";
import type { Document, Project } from "../project.ts";
import { type DeclaredTypes, declaredTypes } from "./declared-types.ts";
import type { TypeScriptRules } from "./translate.ts";

export function declaredIn(
  project: Project,
  rules: TypeScriptRules | undefined,
  { text, path }: Document,
): DeclaredTypes | undefined {
  return rules && /def\b|import\s/.test(text)
    ? declaredTypes(text, rules.syntaxOf(project.environment, path))
    : undefined;
}

/** As it is written, on one line. */
export function spellEntry({ name, isOptional, type }: Entry): string {
  return `${name.text}${isOptional ? "?" : ""}${type ? `: ${type.text.replace(/\s+/g, " ")}` : ""}`;
}

/** Only the compiler knows the application's globals, so a name is suspect only if it is close to a declared one. */
export function checkDeclaration(
  project: Project,
  { template }: Document,
  declared: DeclaredTypes,
  report: Report,
): void {
  for (const found of declared.diagnostics) report("syntax", found.message, found, found.code);
  const names = declared.variables?.map(({ name }) => name.text) ?? [];
  for (const { binding, span } of (names.length > 0 && template?.symbols.references()) || []) {
    const { name, kind } = binding;
    const isKnown =
      names.includes(name) || project.environment.globals.has(name) || project.declared.globals?.includes(name);
    const hint = kind === "context" && !isKnown && name.length > 2 && suggestion(name, names);
    if (hint) report("undeclared", `'${name}' is not declared${hint}`, span);
  }
}
