import { suggestion } from "../../../core/errors/suggest.ts";
import { ExpressionParser } from "./expressions.ts";
import { lexer, ParseError, rawTags, type Token } from "./lexer.ts";
import { type AnyNode, type Assignment, childrenOf, type For, type Node, type NodeList, nodes } from "./tree.ts";

/** Adds tags. */
export interface Extension {
  tags: string[];
  /** Gets the parser, the classes of nodes and the types of tokens, and gives the tag's node. */
  // biome-ignore lint/suspicious/noExplicitAny: code written for @types/nunjucks uses all three without types
  parse(parser: any, nodes: any, lexer: any): any;
  /** Rewrites each template's text before it is parsed. */
  preprocess?(text: string): string;
  /** With `false`, what its tags give is not escaped. */
  autoescape?: boolean | undefined;
}

const TAGS = "if for asyncEach asyncAll block extends include set macro call import from filter switch raw verbatim";

const LOOPS: Readonly<Record<string, readonly [kind: For["typename"], closer: string]>> = {
  for: ["For", "endfor"],
  asyncEach: ["AsyncEach", "endeach"],
  asyncAll: ["AsyncAll", "endall"],
};

/** Text and tags. The `parse…` method of a tag starts at the tag's name, and has the name that extensions call it by. */
export class Parser extends ExpressionParser {
  extensions: readonly Extension[] = [];
  /** The names of the tags that end the body which is being parsed. */
  breakOnBlocks: readonly string[] | null = null;
  /** The name of a raw tag, once the rest of the text is known to hold no tag that could nest or close one. */
  readonly #exhaustedRawTags = new Set<string>();

  parseAsRoot(): NodeList {
    return this.#list("Root");
  }

  parse(): NodeList {
    return this.#list("NodeList");
  }

  /** Stops at the name of the first of these tags, or at the end of the text. */
  parseUntilBlocks(...names: string[]): NodeList {
    const outer = this.breakOnBlocks;
    this.breakOnBlocks = names;
    try {
      return this.parse();
    } finally {
      this.breakOnBlocks = outer;
    }
  }

  #list(kind: "Root" | "NodeList"): NodeList {
    const start = this.end;
    const list = new nodes[kind](0, 0, this.parseNodes());
    list.start = start;
    list.end = kind === "Root" ? this.tokens.str.length : this.end;
    return list as NodeList;
  }

  parseNodes(): AnyNode[] {
    const found: AnyNode[] = [];
    for (;;) {
      try {
        const token = this.nextToken();
        if (!token || !this.#parseInto(found, token)) return found;
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        this.report(error);
        this.leaveTag();
      }
    }
  }

  /** Says whether the body goes on. */
  #parseInto(found: AnyNode[], token: Token): boolean {
    const { COMMENT_END } = this.tokens.tags;
    const dropsWhitespace = this.dropLeadingWhitespace;
    this.dropLeadingWhitespace = token.type === "comment" && token.value.at(-COMMENT_END.length - 1) === "-";
    if (token.type === "data") {
      const text = dropsWhitespace ? token.value.trimStart() : token.value;
      found.push(this.#text(token, this.#stripsBefore() ? text.trimEnd() : text));
    } else if (token.type === "variable-start") {
      const value = this.parseExpression();
      this.advanceAfterVariableEnd();
      found.push(this.node("Output", token, [value]));
    } else if (token.type === "block-start") {
      const statement = this.parseStatement();
      if (!statement) return false;
      statement.start = token.start;
      found.push(statement);
    } else if (token.type !== "comment") {
      throw new ParseError("unexpected-token", `unexpected token outside a tag: ${token.value}`, token);
    }
    return true;
  }

  /** Whether the tag that follows opens with `-`. */
  #stripsBefore(): boolean {
    const { tokens } = this;
    const { BLOCK_START, VARIABLE_START, COMMENT_START } = tokens.tags;
    const strips = (opener: string): boolean =>
      tokens.str[tokens.index + opener.length] === "-" && tokens._matches(opener);
    return strips(BLOCK_START) || strips(VARIABLE_START) || strips(COMMENT_START);
  }

  #text(at: Token, text: string): AnyNode {
    return this.node("Output", at, [this.node("TemplateData", at, text)]);
  }

  /** Gives `null` for a tag that ends the body. */
  parseStatement(): AnyNode | null {
    const tag = this.peekToken();
    if (tag?.type !== "symbol") throw this.expected("tag name");
    if (this.breakOnBlocks?.includes(tag.value)) return null;
    switch (tag.value) {
      case "if":
      case "ifAsync":
        return this.parseIf();
      case "for":
      case "asyncEach":
      case "asyncAll":
        return this.parseFor();
      case "block":
        return this.parseBlock();
      case "extends":
        return this.parseExtends();
      case "include":
        return this.parseInclude();
      case "set":
        return this.parseSet();
      case "macro":
        return this.parseMacro();
      case "call":
        return this.parseCall();
      case "import":
        return this.parseImport();
      case "from":
        return this.parseFrom();
      case "filter":
        return this.parseFilterStatement();
      case "switch":
        return this.parseSwitch();
      case "raw":
      case "verbatim":
        return this.parseRaw(tag.value);
      default:
        return this.#extension(tag);
    }
  }

  #extension(tag: Token): AnyNode {
    const extension = this.extensions.find(({ tags }) => tags?.includes(tag.value));
    if (!extension?.parse) {
      const known = [
        ...(this.breakOnBlocks ?? []),
        ...TAGS.split(" "),
        ...this.extensions.flatMap(({ tags }) => tags ?? []),
      ];
      throw new ParseError("unknown-tag", `unknown block tag: ${tag.value}${suggestion(tag.value, known)}`, tag);
    }
    const node = extension.parse(this, nodes, lexer);
    if (!(node instanceof nodes.Node))
      throw new ParseError("invalid-tag", `the extension for '${tag.value}' gave no node`, tag);
    const place = (built: Node): void => {
      if (built.start >= 0) return;
      built.start = tag.start;
      built.end = this.end;
      childrenOf(built).forEach(place);
    };
    place(node);
    return node as AnyNode;
  }

  #tag(): Token {
    return this.nextToken() as Token;
  }

  /** Takes the tag that ends `opener`. A block's may repeat its name. */
  #close(opener: Token, closer: string, name?: string): void {
    if (!this.skipSymbol(closer)) {
      this.report(new ParseError("unclosed-tag", `expected ${closer}, got end of file`, opener));
      return;
    }
    if (name) this.skipSymbol(name);
    this.advanceAfterBlockEnd(closer);
  }

  /** The rest of the opening tag, the body, and the closing tag. */
  #body(opener: Token, closer: string, name?: string): NodeList {
    this.advanceAfterBlockEnd(opener.value);
    const body = this.parseUntilBlocks(closer);
    this.#close(opener, closer, name);
    return body;
  }

  /** The branch under an optional tag such as `else`, and the closing tag. */
  #lastBranch(opener: Token, tag: string, closer: string): NodeList | null {
    let branch: NodeList | null = null;
    if (this.skipSymbol(tag)) {
      this.advanceAfterBlockEnd(tag);
      branch = this.parseUntilBlocks(closer);
    }
    this.#close(opener, closer);
    return branch;
  }

  parseIf(opener = this.peekToken() as Token): AnyNode {
    const tag = this.#tag();
    const test = this.parseExpression();
    this.advanceAfterBlockEnd(tag.value);
    const body = this.parseUntilBlocks("elif", "elseif", "else", "endif");
    const next = this.peekToken()?.value;
    if (!next) this.report(new ParseError("unclosed-tag", "expected elif, else, or endif, got end of file", opener));
    const otherwise =
      next === "elif" || next === "elseif" ? this.parseIf(opener) : this.#lastBranch(opener, "else", "endif");
    return this.node(tag.value === "ifAsync" ? "IfAsync" : "If", tag, test, body, otherwise);
  }

  #names(what: string): AnyNode[] {
    const names = [this.name(what)];
    while (this.skip("comma")) names.push(this.name(what));
    return names;
  }

  parseFor(): AnyNode {
    const tag = this.#tag();
    const [kind, closer] = LOOPS[tag.value] ?? this.fail("expected a loop");
    const names = this.#names("variable name for loop");
    const target = names.length > 1 ? this.node("Array", names[0] as AnyNode, names) : names[0];
    if (!this.skipSymbol("in")) this.report(this.expected('"in" keyword for loop'));
    const source = this.parseExpression();
    this.advanceAfterBlockEnd(tag.value);
    const body = this.parseUntilBlocks(closer, "else");
    const otherwise = this.#lastBranch(tag, "else", closer);
    const node = this.node<For>(kind, tag, source, target, body);
    node.else_ = otherwise;
    return node;
  }

  parseBlock(): AnyNode {
    const tag = this.#tag();
    const name = this.name("the name of the block");
    return this.node("Block", tag, name, this.#body(tag, "endblock", name.value));
  }

  parseExtends(): AnyNode {
    const tag = this.#tag();
    const template = this.parseExpression();
    this.advanceAfterBlockEnd(tag.value);
    return this.node("Extends", tag, template);
  }

  parseInclude(): AnyNode {
    const tag = this.#tag();
    const template = this.parseExpression();
    const ignoresMissing = this.skipSymbol("ignore") && this.skipSymbol("missing");
    this.advanceAfterBlockEnd(tag.value);
    return this.node("Include", tag, template, ignoresMissing || null);
  }

  parseSet(): AnyNode {
    const tag = this.#tag();
    const targets = this.#names("the name of a variable");
    if (this.skipValue("operator", "=")) {
      const value = this.parseExpression();
      this.advanceAfterBlockEnd(tag.value);
      return this.node("Set", tag, targets, value);
    }
    // Unlike `advanceAfterBlockEnd`, this ignores a `-`, as Nunjucks does here.
    if (!this.skip("block-end")) throw this.expected("= or block end in set tag");
    const body = this.parseUntilBlocks("endset");
    this.#close(tag, "endset");
    const node = this.node<Assignment>("Set", tag, targets);
    node.body = this.node("Capture", tag, body);
    return node;
  }

  #parameters(tag: Token, isOptional: boolean): NodeList {
    const list = this.parseSignature(isOptional) ?? this.node<NodeList>("NodeList", tag);
    const names = list.children.flatMap((arg) =>
      arg.typename === "KeywordArgs" ? arg.children.map(({ key }) => key) : arg,
    );
    const wrong = names.find(({ typename }) => typename !== "Symbol");
    if (wrong) this.report(new ParseError("invalid-parameter", "a parameter must be a name", wrong));
    return list;
  }

  parseMacro(): AnyNode {
    const tag = this.#tag();
    const name = this.name("the name of the macro");
    return this.node("Macro", tag, name, this.#parameters(tag, false), this.#body(tag, "endmacro"));
  }

  /** A call with one more keyword argument, `caller`. */
  parseCall(): AnyNode {
    const tag = this.#tag();
    const parameters = this.#parameters(tag, true);
    const call = this.parsePrimary();
    if (call.typename !== "FunCall") throw new ParseError("invalid-tag", "expected a call after 'call'", call);
    const name = this.node("Symbol", tag, "caller");
    const caller = this.node("Caller", tag, name, parameters, this.#body(tag, "endcall"));
    const args = call.args.children;
    if (args.at(-1)?.typename !== "KeywordArgs") args.push(this.node("KeywordArgs", tag));
    (args.at(-1) as NodeList).addChild(this.node("Pair", tag, name, caller));
    return this.node("Output", tag, [call]);
  }

  parseImport(): AnyNode {
    const tag = this.#tag();
    const template = this.parseExpression();
    if (!this.skipSymbol("as")) throw this.expected('"as" keyword');
    const target = this.name("a name for the import");
    const withContext = this.parseWithContext();
    this.advanceAfterBlockEnd(tag.value);
    return this.node("Import", tag, template, target, withContext);
  }

  parseFrom(): AnyNode {
    const tag = this.#tag();
    const template = this.parseExpression();
    if (!this.skipSymbol("import")) throw this.expected("import");
    const names: AnyNode[] = [];
    let withContext: boolean | null;
    do {
      const name = this.name("a name to import");
      if (name.value[0] === "_") {
        this.report(new ParseError("private-import", "names starting with an underscore cannot be imported", name));
      }
      names.push(this.skipSymbol("as") ? this.node("Pair", name, name, this.name("a name for the import")) : name);
      withContext = this.parseWithContext();
    } while (this.skip("comma"));
    if (this.peekToken()?.type === "symbol") this.report(this.expected("comma"));
    this.advanceAfterBlockEnd(tag.value);
    return this.node("FromImport", tag, template, this.node("NodeList", tag, names), withContext);
  }

  parseWithContext(): boolean | null {
    const isWith = this.skipSymbol("with");
    if (!isWith && !this.skipSymbol("without")) return null;
    if (!this.skipSymbol("context")) throw this.expected("context after with/without");
    return isWith;
  }

  parseFilterStatement(): AnyNode {
    const tag = this.#tag();
    return this.node("Output", tag, [this.filter(() => this.node("Capture", tag, this.#body(tag, "endfilter")))]);
  }

  parseSwitch(): AnyNode {
    const tag = this.#tag();
    const subject = this.parseExpression();
    const branch = (opener: string): NodeList => {
      this.advanceAfterBlockEnd(opener);
      return this.parseUntilBlocks("case", "default", "endswitch");
    };
    branch(tag.value);
    const cases: AnyNode[] = [];
    while (this.peekToken()?.value === "case") {
      cases.push(this.node("Case", this.#tag(), this.parseOr(), branch("case")));
    }
    return this.node("Switch", tag, subject, cases, this.#lastBranch(tag, "default", "endswitch"));
  }

  /** Its tags nest, and always have the standard delimiters. One that is never closed reaches to the last of them. */
  parseRaw(name = "raw"): AnyNode {
    const { tokens } = this;
    const tag = this.#tag();
    this.advanceAfterBlockEnd(tag.value);
    const pattern = rawTags(name);
    const start = tokens.index;
    pattern.lastIndex = start;
    for (let depth = 1; !this.#exhaustedRawTags.has(name); ) {
      const found = pattern.exec(tokens.str);
      if (!found) {
        this.#exhaustedRawTags.add(name);
        break;
      }
      this.end = tokens.index = pattern.lastIndex;
      depth += found[1] ? -1 : 1;
      if (depth === 0) return this.#text(tag, tokens.str.slice(start, found.index));
    }
    return this.#text(tag, tokens.str.slice(start, tokens.index));
  }
}
