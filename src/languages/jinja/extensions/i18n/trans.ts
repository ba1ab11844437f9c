import { TemplateAssertionError } from "../../../../core/errors/errors.ts";
import { SPACE, stripSpace } from "../../../../python/whitespace.ts";
import type { Parser } from "../../syntax/parser.ts";
import type { TokenStream } from "../../syntax/token-stream.ts";
import type { Expression, Statement } from "../../syntax/tree.ts";
import { nodes } from "../nodes.ts";

/** The `trans` tag, which becomes a call of `gettext`, `ngettext`, `pgettext` or `npgettext`. */

export interface TransStyle {
  readonly newstyle: boolean;
  readonly trimmed: boolean;
}

/** What a `trans` tag says. */
interface Message {
  readonly context: string | undefined;
  /** The singular and, after `pluralize`, the plural, as formats for `%`. */
  readonly forms: string[];
  /** Those of the opening tag, then those that only the text names. */
  readonly variables: Map<string, Expression>;
  trimmed?: boolean;
  hasFields?: boolean;
  /** The variable that chooses between the forms. */
  counter?: string | undefined;
}

/** Holds the count, which is needed twice, so that it is computed once. */
const COUNT = "_trans_count";
const SPACES = /* @__PURE__ */ new RegExp(`[${SPACE}]+`, "g");

export function parseTrans(parser: Parser, style: TransStyle): Statement {
  const { stream } = parser;
  const name = stream.next();
  const context = stream.test("string") ? stream.next().value : undefined;
  const message: Message = { context, forms: [], variables: new Map() };
  parseVariables(parser, message);
  const declared = [...message.variables.keys()];
  parseForm(stream, message);
  if (stream.skipIf("name", "pluralize")) {
    message.counter = stream.test("block_end") ? [...message.variables.keys()][0] : parseCounter(stream, declared);
    parseForm(stream, message);
  }
  if (!stream.skipIf("name", "endtrans")) stream.unexpected("'endtrans', as no other tag can stand inside 'trans'");
  if (message.forms.length > 1 && message.counter === undefined) {
    stream.fail("this 'trans' has a plural but no variable to count", name);
  }
  return toStatement(message, style, parser);
}

function parseVariables(parser: Parser, message: Message): void {
  const { stream } = parser;
  const { variables } = message;
  while (!stream.test("block_end")) {
    if (variables.size > 0) stream.expect("operator", ",");
    if (stream.skipIf("operator", ":")) break;
    const token = stream.expect("name");
    const name = token.value;
    if (variables.has(name)) stream.fail(`the variable '${name}' is given twice`, token, TemplateAssertionError);
    if (stream.skipIf("operator", "=")) variables.set(name, parser.parseExpression());
    else if (message.trimmed === undefined && /^(no)?trimmed$/.test(name)) message.trimmed = name === "trimmed";
    else variables.set(name, nodes.name(name, token));
  }
}

function parseCounter(stream: TokenStream, declared: readonly string[]): string {
  const token = stream.expect("name");
  if (declared.includes(token.value)) return token.value;
  return stream.fail(`the 'trans' tag gives no variable '${token.value}'`, token, TemplateAssertionError);
}

/** Reads from the end of a tag to the name of the next one. */
function parseForm(stream: TokenStream, message: Message): void {
  let form = "";
  stream.expect("block_end");
  while (!stream.skipIf("block_begin")) {
    if (stream.skipIf("variable_begin")) {
      const token = stream.expect("name");
      if (!stream.skipIf("variable_end")) {
        stream.fail(
          "only a name can be printed inside 'trans'; give it its value in the tag, as in 'trans name=user.name'",
        );
      }
      if (!message.variables.has(token.value)) message.variables.set(token.value, nodes.name(token.value, token));
      message.hasFields = true;
      form += `%(${token.value})s`;
    } else if (stream.test("data")) form += stream.next().value.replaceAll("%", "%%");
    else stream.unexpected("'endtrans'");
  }
  message.forms.push(form);
}

function trim(form: string): string {
  return stripSpace(form).replace(SPACES, (run) => (run.includes("\n") ? " " : run));
}

function toStatement(message: Message, style: TransStyle, { span }: Parser): Statement {
  const { context, variables, counter } = message;
  const count = counter === undefined ? undefined : variables.get(counter);
  let forms = (message.trimmed ?? style.trimmed) ? message.forms.map(trim) : message.forms;
  // Catalogues for the old style have a single percent sign in a message without fields.
  if (!style.newstyle && !message.hasFields) forms = forms.map((form) => form.replaceAll("%%", "%"));
  const texts = context === undefined ? forms : [context, ...forms];
  const args: Expression[] = texts.map((text) => nodes.constant(text, span));
  const fields = Object.fromEntries(
    [...variables].map(([name, value]) => [name, value === count ? nodes.name(COUNT, count) : value]),
  );
  if (count) args.push(nodes.name(COUNT, count));

  const callee = nodes.name(`${count ? "n" : ""}${context === undefined ? "" : "p"}gettext`, span);
  let value: Expression = nodes.call(callee, args, style.newstyle ? { keywords: fields } : {});
  if (!style.newstyle) value = nodes.markSafe(value);
  if (!style.newstyle && variables.size > 0) {
    value = { type: "Binary", operator: "%", left: value, right: nodes.dict(fields), ...span };
  }
  const output = nodes.output(value);
  return count ? { type: "With", bindings: [nodes.assign(COUNT, count)], body: [output], ...span } : output;
}
