import type { LanguageService } from "vscode-html-languageservice";
import type { ClientCapabilities, CompletionItem, Hover } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { OpenFile } from "./session.ts";

/** Completion and hover for the HTML between a template's tags. */
export class HtmlHelp {
  #capabilities: ClientCapabilities = {};
  #servedElsewhere: readonly unknown[] = [];
  #service: Promise<LanguageService> | undefined;

  /** `servedElsewhere` are the ids of the languages for which the editor has such help of its own. */
  configure(capabilities: ClientCapabilities, servedElsewhere: unknown): void {
    this.#capabilities = capabilities;
    this.#servedElsewhere = Array.isArray(servedElsewhere) ? servedElsewhere : [];
  }

  async completions(open: OpenFile, offset: number): Promise<CompletionItem[]> {
    const html = this.#htmlAround(open, offset);
    if (!html) return [];
    const service = await this.#load();
    const { items } = service.doComplete(html, html.positionAt(offset), service.parseHTMLDocument(html));
    const takesSnippets = this.#capabilities.textDocument?.completion?.completionItem?.snippetSupport;
    // Where the service sees only spaces, an edit could overwrite a tag.
    const keepsTags = ({ textEdit }: CompletionItem): boolean =>
      !textEdit || !("range" in textEdit) || html.getText(textEdit.range) === open.text.getText(textEdit.range);
    return (items as CompletionItem[]).filter(keepsTags).map((item) => (takesSnippets ? item : withoutSnippet(item)));
  }

  async hover(open: OpenFile, offset: number): Promise<Hover | null> {
    const html = this.#htmlAround(open, offset);
    if (!html) return null;
    const service = await this.#load();
    return service.doHover(html, html.positionAt(offset), service.parseHTMLDocument(html));
  }

  #htmlAround({ editor, file, text }: OpenFile, offset: number): TextDocument | undefined {
    const html = this.#servedElsewhere.includes(text.languageId) ? undefined : editor.htmlAround(file, offset);
    return html === undefined ? undefined : TextDocument.create(text.uri, "html", text.version, html);
  }

  #load(): Promise<LanguageService> {
    // Without a list of formats, the service would write Markdown.
    const { hover, completion } = this.#capabilities.textDocument ?? {};
    const textDocument = {
      hover: { contentFormat: hover?.contentFormat ?? [] },
      completion: { completionItem: { documentationFormat: completion?.completionItem?.documentationFormat ?? [] } },
    };
    this.#service ??= import("vscode-html-languageservice").then((module) =>
      module.default.getLanguageService({ clientCapabilities: { textDocument } }),
    );
    return this.#service;
  }
}

function withoutSnippet({ insertTextFormat: _format, command: _command, ...item }: CompletionItem): CompletionItem {
  const { textEdit } = item;
  return textEdit ? { ...item, textEdit: { ...textEdit, newText: textEdit.newText.replace(/\$\d/g, "") } } : item;
}
