import { type Def, parseDeclaration } from "../../../core/engine/declaration.ts";
import { walk } from "../syntax/children.ts";
import type { SyntaxOptions } from "../syntax/options.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Token } from "../syntax/tokens.ts";
import type { ComponentParameter, Expression } from "../syntax/tree.ts";
import { parseEmbedded } from "./embedded.ts";
import { GIVEN } from "./runtime/signature.ts";
import type { Problem } from "./tags.ts";

/** The comments that mean something to JinjaX. */

export interface Header {
  readonly def: Def | undefined;
  readonly problem: Problem | undefined;
}

/** With a space before it, the word may start a sentence. */
const ASSETS = /^-?(css|js)\s|^-?\s+(css|js)\s+\S+\.\w+["']?\s*(?:,|$)/;
const LITERAL = /^(Constant|Float|Tuple|List|Dict|Unary|Binary)$/;

export function readHeader(
  text: string,
  tokens: readonly Token[],
  syntax: SyntaxOptions,
  isComponent: boolean,
): Header {
  const [open, close] = [syntax.commentStartString.length, syntax.commentEndString.length];
  let def: Def | undefined;
  let isAtTop = isComponent;
  for (const token of tokens) {
    isAtTop &&= token.type === "comment" || (token.type === "data" && token.value.trim() === "");
    if (token.type !== "comment") continue;
    const inside = token.value.slice(open, -close);
    const refused = (message: string): Header => ({ def, problem: { message, span: token } });
    const assets = ASSETS.exec(inside);
    if (assets)
      return refused(`JinjaX's {#${assets[1] ?? assets[2]} #} is not supported; link the file from the page's layout`);
    // JinjaX also takes `{# def … #}`.
    const found = isAtTop
      ? parseDeclaration(text, token, open + inside.length - inside.trimStart().length, close)
      : undefined;
    if (found?.kind !== "def") continue;
    if (def) return refused("a component can have only one {#def #}");
    def = found;
  }
  const [span] = def?.diagnostics ?? [];
  return { def, problem: span && { message: span.message, span } };
}

/** The parser is at the tokens of the defaults. */
export function parseParameters(parser: Parser, { entries }: Def): ComponentParameter[] {
  const params = entries.map(({ name: { text: name, start, end }, isOptional, default: written }) => {
    const value = written ? parseDefault(parser) : null;
    return { name, default: value, isRequired: !isOptional && !value, start, end };
  });
  return params.filter(({ name }) => !GIVEN.includes(name));
}

function parseDefault(parser: Parser): Expression {
  const value = parseEmbedded(parser);
  walk(
    [value],
    (node) =>
      LITERAL.test(node.type) || parser.fail("a default must be a literal; work out any other with 'set'", node),
  );
  return value;
}
