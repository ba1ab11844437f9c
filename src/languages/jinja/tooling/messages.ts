import { UsageError } from "../../../core/errors/describe.ts";
import type { Extractor, Markers, Message } from "../../../tooling/messages.ts";
import type { Environment } from "../environment.ts";
import { walk } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { SyntaxOptions } from "../syntax/options.ts";
import { resolveSyntax } from "../syntax/options.ts";
import type { Call, Root } from "../syntax/tree.ts";
import { commentText } from "./format/comments.ts";

/** The messages in one template. By now, each `trans` tag is a call of `gettext`, `ngettext` or the like. */

/** Which arguments of a function hold what, counted from 0. */
interface Places {
  readonly context: number | undefined;
  readonly singular: number;
  readonly plural: number | undefined;
}

interface Conventions {
  readonly functions: ReadonlyMap<string, Places>;
  /** How comments for translators start, in lower case. */
  readonly commentTags: readonly string[];
  readonly syntax: SyntaxOptions;
}

const KEYWORDS = ["_", "gettext", "ngettext:1,2", "pgettext:1c,2", "npgettext:1c,2,3"];
const COMMENT_TAGS = ["translators", "translator:", "note:", "i18n:", "l10n:"];

export function jinjaExtractor(markers: Markers): Extractor {
  const functions = new Map([...KEYWORDS, ...markers.functions].map(parseKeyword));
  const commentTags = [...COMMENT_TAGS, ...markers.commentTags.map((tag) => tag.toLowerCase())];
  return (written, environment) => {
    const { frontEnd, options } = (environment as Environment).addExtension("i18n");
    const { source, tree } = frontEnd.parse(written);
    return {
      text: source.text,
      messages: findMessages(tree, { functions, commentTags, syntax: resolveSyntax(options) }),
    };
  };
}

/** As `xgettext` spells it: the positions of the singular and the plural, and with a `c` that of the context. */
function parseKeyword(spec: string): [name: string, places: Places] {
  const [, name, list = "1"] = /^([^:,\s]+)(?::([1-9]c?(?:,[1-9]c?){0,2}))?$/.exec(spec) ?? [];
  const positions = (isContext: boolean): number[] =>
    list.split(",").flatMap((place) => (place.endsWith("c") === isContext ? [Number.parseInt(place, 10) - 1] : []));
  const [[context], [singular, plural]] = [positions(true), positions(false)];
  if (name === undefined || singular === undefined) {
    throw new UsageError(`--keyword takes a form such as name, name:1,2 or name:1c,2, not '${spec}'`);
  }
  return [name, { context, singular, plural }];
}

/** In the order of the text. A call whose message is not a literal gives none. */
function findMessages(root: Root, { functions, commentTags, syntax }: Conventions): Message[] {
  const messages: Message[] = [];
  walk(root.body, (node): undefined => {
    if (node.type !== "Call" || node.callee.type !== "Name") return;
    const places = functions.get(node.callee.name);
    const message = places && messageOf(node, places);
    if (message) messages.push(message);
  });
  messages.sort((a, b) => a.offset - b.offset);

  let next = 0;
  for (const token of root.tokens) {
    if (token.type !== "comment") continue;
    const text = commentText(token, syntax);
    if (!commentTags.some((tag) => text.toLowerCase().startsWith(tag))) continue;
    while ((messages[next]?.offset ?? Infinity) < token.start) next++;
    messages[next]?.comments.push(text);
  }
  return messages;
}

function messageOf({ args, start }: Call, places: Places): Message | undefined {
  const literalAt = (place: number | undefined): string | undefined | null =>
    place === undefined ? undefined : (literalText(args.positional[place]) ?? null);
  const [context, singular, plural] = [places.context, places.singular, places.plural].map(literalAt);
  if (context === null || typeof singular !== "string" || plural === null) return undefined;
  return { context, singular, plural, offset: start, comments: [] };
}
