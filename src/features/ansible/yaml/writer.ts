import { implicitType } from "../../data/yaml-scalars.ts";
import { type CollectionNode, type ScalarNode, toNodes, type YamlNode } from "./nodes.ts";
import { Page } from "./page.ts";
import { isMultiline, keepsBlankLines, type ScalarStyle, styleFor, writeScalar } from "./scalars.ts";

/** The options of PyYAML's `dump`. */
export interface YamlOptions {
  readonly indent: number;
  readonly width: number;
  /** With `null`, only collections of scalars go in brackets. */
  readonly flow: boolean | null;
  readonly style: ScalarStyle;
  readonly sortKeys: boolean;
  readonly unicode: boolean;
  readonly explicitStart: boolean;
  readonly explicitEnd: boolean;
  readonly newline: string;
  /** Every node has its tag, every scalar quotes, and every entry its own line. */
  readonly canonical: boolean;
  readonly version: string | undefined;
}

/** Lays a value out as PyYAML does when it is built with LibYAML, which is how Ansible runs it. */
export function dumpYaml(value: unknown, options: YamlOptions): string {
  return new YamlWriter(options).document(toNodes(value, options.sortKeys));
}

/** What holds a node. */
interface Place {
  readonly role: "root" | "item" | "key" | "value";
  readonly inFlow: boolean;
  /** The column of the holder's entries. */
  readonly indent: number;
}

const MAX_KEY_BYTES = 128;

function tagOf(node: YamlNode): string {
  if (node.kind === "scalar") return node.tag ?? `!!${node.isString ? "str" : implicitType(node.text)}`;
  return `!!${node.kind.slice(0, 3)}`;
}

class YamlWriter {
  readonly #options: YamlOptions;
  readonly #step: number;
  readonly #page: Page;
  readonly #written = new Set<YamlNode>();
  /** Whether the last scalar ended in empty lines, so that only a mark can show where the document ends. */
  #isOpenEnded = false;

  constructor(options: YamlOptions) {
    const { indent, width } = options;
    this.#options = options;
    this.#step = indent > 1 && indent < 10 ? indent : 2;
    this.#page = new Page(width < 0 ? Infinity : width > this.#step * 2 ? width : 80, options.newline);
  }

  document(root: YamlNode): string {
    const page = this.#page;
    const { explicitStart, canonical, version } = this.#options;
    if (version) {
      page.token(`%YAML ${version}`);
      page.indentTo(0);
    }
    if (explicitStart || canonical || version) page.token("---");
    if (canonical) page.indentTo(0);
    this.#node(root, { role: "root", inFlow: false, indent: 0 });
    page.indentTo(0);
    return this.#options.explicitEnd || this.#isOpenEnded ? `${page.text}...${this.#options.newline}` : page.text;
  }

  #node(node: YamlNode, place: Place): void {
    if (this.#written.has(node)) {
      this.#page.token(`*${node.anchor}${place.role === "key" ? " " : ""}`);
      return;
    }
    if (node.anchor) {
      this.#written.add(node);
      this.#page.token(`&${node.anchor}`);
    }
    const { canonical } = this.#options;
    if (canonical || node.kind === "set" || "tag" in node) this.#page.token(tagOf(node));
    if (node.kind === "scalar") this.#scalar(node, place);
    else if (canonical || place.inFlow || this.#prefersFlow(node)) this.#flow(node, place.indent + this.#step);
    else this.#block(node, place);
  }

  #scalar(node: ScalarNode, { role, inFlow, indent }: Place): void {
    const { style: wanted, unicode, canonical } = this.#options;
    const setting = { inFlow, isKey: role === "key", indent: indent + this.#step };
    const style = styleFor(node, canonical ? '"' : node.tag ? "|" : wanted, setting, unicode);
    // The tag tells a reader to go by the text in spite of the quotes.
    if (style !== "" && !node.isString && !canonical) this.#page.token("!");
    writeScalar(this.#page, node.text, style, setting, this.#step, unicode);
    if (style === "|" || style === ">") this.#isOpenEnded = keepsBlankLines(node.text);
  }

  #prefersFlow({ children }: CollectionNode): boolean {
    const { flow, style } = this.#options;
    return (
      children.length === 0 ||
      (flow ?? (style === "" && children.every((child) => child.kind === "scalar" && !child.tag)))
    );
  }

  #flow({ kind, children }: CollectionNode, indent: number): void {
    const page = this.#page;
    const { canonical } = this.#options;
    page.openBracket(kind === "sequence" ? "[" : "{");
    for (let index = 0; index < children.length; ) {
      if (index > 0) page.write(",");
      if (canonical || page.isFull) page.indentTo(indent);
      const first = children[index++] as YamlNode;
      if (kind === "sequence") this.#node(first, { role: "item", inFlow: true, indent });
      else this.#entry(first, children[index++] as YamlNode, true, indent);
    }
    if (canonical && children.length > 0) {
      page.write(",");
      page.indentTo(indent - this.#step);
    }
    page.write(kind === "sequence" ? "]" : "}");
  }

  #block({ kind, children }: CollectionNode, place: Place): void {
    // The dashes of a list stand right under its key.
    const isFlush = place.role === "root" || (kind === "sequence" && place.role === "value");
    const indent = isFlush ? place.indent : place.indent + this.#step;
    for (let index = 0; index < children.length; ) {
      this.#page.indentTo(indent);
      const first = children[index++] as YamlNode;
      if (kind === "sequence") {
        this.#page.entryMark("-");
        this.#node(first, { role: "item", inFlow: false, indent });
      } else this.#entry(first, children[index++] as YamlNode, false, indent);
    }
  }

  #entry(key: YamlNode, value: YamlNode, inFlow: boolean, indent: number): void {
    const page = this.#page;
    const { canonical } = this.#options;
    if (!canonical && this.#isShortKey(key)) {
      this.#node(key, { role: "key", inFlow, indent });
      page.write(":");
      this.#node(value, { role: "value", inFlow, indent });
      return;
    }
    this.#marked("?", key, inFlow, indent);
    if (canonical || !inFlow || page.isFull) page.indentTo(indent);
    this.#marked(":", value, inFlow, indent);
  }

  #marked(mark: string, node: YamlNode, inFlow: boolean, indent: number): void {
    if (inFlow) this.#page.token(mark);
    else this.#page.entryMark(mark);
    // An anchor fills the mark's line, just as a short key would.
    this.#node(node, { role: node.anchor ? "value" : "item", inFlow, indent });
  }

  #isShortKey(key: YamlNode): boolean {
    if (this.#written.has(key)) return true;
    if (key.kind !== "scalar") return key.children.length === 0;
    return !isMultiline(key.text) && Buffer.byteLength(key.text) <= MAX_KEY_BYTES;
  }
}
