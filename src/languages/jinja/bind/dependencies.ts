import type { Dependency } from "../../../core/engine/symbols.ts";
import { isDefault } from "../syntax/constants.ts";
import type { Component, Expression, Extends, FromImport, Import, Include } from "../syntax/tree.ts";

export type DependencyNode = Extends | Include | Import | FromImport | Component;

export interface JinjaDependency extends Dependency {
  readonly node: DependencyNode;
}

export function dependencyOf(node: DependencyNode): JinjaDependency {
  const kind = node.type === "FromImport" ? "import" : (node.type.toLowerCase() as Dependency["kind"]);
  const isOptional = node.type === "Include" && node.ignoreMissing;
  return { kind, span: node.template, choices: choicesOf(node.template), isOptional, node };
}

function choicesOf(wanted: Expression | null | undefined): (string | undefined)[][] {
  switch (wanted?.type) {
    case undefined:
      return [];
    case "Conditional":
      return [...choicesOf(wanted.consequent), ...choicesOf(wanted.alternate)];
    case "Logical":
      return [...choicesOf(wanted.left), ...choicesOf(wanted.right)];
    case "Filter":
      return [[undefined], ...(isDefault(wanted.filter.name) ? choicesOf(wanted.filter.args.positional[0]) : [])];
    case "List":
    case "Tuple":
      return [wanted.items.flatMap((item) => choicesOf(item).flat())];
    case "Constant":
      return typeof wanted.value === "string" ? [[wanted.value]] : [];
    default:
      return [[undefined]];
  }
}
