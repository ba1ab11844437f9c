import {
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  DiagnosticSeverity,
  type DocumentSymbol,
  type MarkupContent,
  type Range,
  type SignatureHelp,
  type SymbolInformation,
  SymbolKind,
  type TextEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../core/errors/source.ts";
import type { Finding } from "../../tooling/checks/problems.ts";
import type { CompletionKind, Completions } from "../../tooling/editor/completion.ts";
import type { Edit } from "../../tooling/editor/diagnostics.ts";
import type { OutlineItem } from "../../tooling/editor/outline.ts";
import type { Signature } from "../../tooling/editor/signatures.ts";
import type { Abilities } from "./abilities.ts";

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

export function toMarkup(markdown: string, isUnderstood: boolean): MarkupContent {
  if (isUnderstood) return { kind: "markdown", value: markdown };
  // The help uses no markup but code.
  return { kind: "plaintext", value: markdown.replace(/^```\n([^\n]*)\n```$|`([^`\n]+)`/gm, "$1$2") };
}

function toDocumentation(markdown: string, isUnderstood: boolean): MarkupContent | string {
  const content = toMarkup(markdown, isUnderstood);
  return isUnderstood ? content : content.value;
}

export function toDiagnostic(text: TextDocument, finding: Finding): Diagnostic {
  const { code, message } = finding;
  const severity = finding.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return { range: toRange(text, finding), severity, code, source: "jingu", message };
}

export function toCompletionItems(text: TextDocument, completions: Completions, client: Abilities): CompletionItem[] {
  const range = toRange(text, completions);
  return completions.items.map(({ label, kind, signature, summary }, place) => ({
    label,
    kind: COMPLETION_KINDS[kind === "global" && !client.newCompletionKinds ? "variable" : kind],
    sortText: String(place).padStart(6, "0"),
    textEdit: { range, newText: label },
    ...(signature && { detail: signature }),
    ...(summary && { documentation: toDocumentation(summary, client.markdownIn.completion) }),
  }));
}

export function toSignatureHelp(signatures: readonly Signature[], client: Abilities): SignatureHelp | null {
  const activeSignature = Math.max(
    0,
    signatures.findIndex(({ active }) => active >= 0),
  );
  const chosen = signatures[activeSignature];
  if (!chosen) return null;
  return {
    signatures: signatures.map(({ signature, summary, parameters }) => ({
      label: signature,
      parameters: parameters.map(({ start, end }) => ({
        label: client.labelOffsets ? [start, end] : signature.slice(start, end),
      })),
      ...(summary && { documentation: toDocumentation(summary, client.markdownIn.signature) }),
    })),
    activeSignature,
    activeParameter: chosen.active >= 0 ? chosen.active : client.noActiveParameter ? null : chosen.parameters.length,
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

/** For a client that takes no tree. */
export function toFlatSymbols(
  text: TextDocument,
  items: readonly OutlineItem[],
  containerName?: string,
): SymbolInformation[] {
  return items.flatMap((item) => [
    {
      name: item.name,
      kind: SYMBOL_KINDS[item.kind],
      location: { uri: text.uri, range: toRange(text, item) },
      ...(containerName && { containerName }),
    },
    ...toFlatSymbols(text, item.children, item.name),
  ]);
}
