import {
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  DiagnosticSeverity,
  type DocumentSymbol,
  type MarkupContent,
  type Range,
  type SignatureHelp,
  SymbolKind,
  type TextEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../errors/source.ts";
import type { CompletionKind, Completions } from "../tooling/editor/completion.ts";
import type { Edit } from "../tooling/editor/diagnostics.ts";
import type { OutlineItem } from "../tooling/editor/outline.ts";
import type { Signature } from "../tooling/editor/signatures.ts";
import type { Finding } from "../tooling/problems.ts";

/** The editor's answers in the protocol's terms. Both count UTF-16 units. */

const COMPLETION_KINDS: Readonly<Record<CompletionKind, CompletionItemKind>> = {
  filter: CompletionItemKind.Function,
  test: CompletionItemKind.Function,
  tag: CompletionItemKind.Keyword,
  keyword: CompletionItemKind.Keyword,
  library: CompletionItemKind.Module,
  template: CompletionItemKind.File,
  block: CompletionItemKind.Reference,
  variable: CompletionItemKind.Variable,
  global: CompletionItemKind.Constant,
  macro: CompletionItemKind.Function,
  parameter: CompletionItemKind.Property,
  field: CompletionItemKind.Field,
};

const SYMBOL_KINDS: Readonly<Record<OutlineItem["kind"], SymbolKind>> = {
  block: SymbolKind.Namespace,
  partial: SymbolKind.Namespace,
  macro: SymbolKind.Function,
  import: SymbolKind.Module,
  variable: SymbolKind.Variable,
};

export function toRange(text: TextDocument, { start, end }: Span): Range {
  return { start: text.positionAt(start), end: text.positionAt(end) };
}

export function toEdit(text: TextDocument, edit: Edit): TextEdit {
  return { range: toRange(text, edit), newText: edit.text };
}

export function toMarkup(value: string): MarkupContent {
  return { kind: "markdown", value };
}

export function toDiagnostic(text: TextDocument, finding: Finding): Diagnostic {
  const { code, message } = finding;
  const severity = finding.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return { range: toRange(text, finding), severity, code, source: "jingu", message };
}

export function toCompletionItems(text: TextDocument, completions: Completions): CompletionItem[] {
  const range = toRange(text, completions);
  return completions.items.map(({ label, kind, signature, summary }, place) => ({
    label,
    kind: COMPLETION_KINDS[kind],
    sortText: String(place).padStart(6, "0"),
    textEdit: { range, newText: label },
    ...(signature && { detail: signature }),
    ...(summary && { documentation: toMarkup(summary) }),
  }));
}

export function toSignatureHelp(signatures: readonly Signature[]): SignatureHelp | null {
  const activeSignature = Math.max(
    0,
    signatures.findIndex(({ active }) => active >= 0),
  );
  const chosen = signatures[activeSignature];
  if (!chosen) return null;
  return {
    signatures: signatures.map(({ signature, summary, parameters }) => ({
      label: signature,
      parameters: parameters.map(({ start, end }) => ({ label: [start, end] })),
      ...(summary && { documentation: toMarkup(summary) }),
    })),
    activeSignature,
    activeParameter: chosen.active >= 0 ? chosen.active : chosen.parameters.length,
  };
}

export function toSymbol(text: TextDocument, item: OutlineItem): DocumentSymbol {
  return {
    name: item.name,
    detail: item.kind,
    kind: SYMBOL_KINDS[item.kind],
    range: toRange(text, item),
    selectionRange: toRange(text, item.nameSpan),
    children: item.children.map((child) => toSymbol(text, child)),
  };
}
