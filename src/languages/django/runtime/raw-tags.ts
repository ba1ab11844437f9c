import { partValue } from "../../../core/runtime/parts.ts";
import type { Link } from "../../../core/runtime/program.ts";
import { admit, after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { within } from "../../../core/values/render.ts";
import type { RawTagDefinition, TagContext, TagNode, TagToken } from "../library.ts";
import { ContextView, plain, tagDefinition } from "./application.ts";
import { linkTemplate, procedurePart } from "./composition.ts";
import type { Context, RunningTemplate } from "./context.ts";
import { linkSite } from "./loops.ts";

/**
 * A raw tag's node is the application's object, which cannot be stored with generated code. So linking runs the tag's
 * function again, over a recording of what the parser gave it. Its bodies and expressions are procedures by then.
 */

export type RecordedToken = {
  readonly kind: TagToken["kind"];
  readonly contents: string;
  readonly words: readonly string[];
};
/** The tag's own token, and each that it has taken. */
export type Recording = readonly RecordedToken[];

export function tagToken({ kind, contents, words }: RecordedToken): TagToken {
  return { kind, contents, splitContents: () => [...words] };
}

/** No block's name holds a space. */
export function rawPartKey(offset: number, kind: "body" | "value", index: number): string {
  return `${kind} ${index} at ${offset}`;
}

export function giveResult({ session }: Context, value: unknown): void {
  session.result = value;
}

function replay(owner: RunningTemplate, id: string, offset: number, recording: Recording): TagNode {
  const taken = { token: 0, body: 0, value: 0 };
  const nextToken = (): TagToken => tagToken(recording[taken.token++] as RecordedToken);
  const nextPart = <T>(kind: "body" | "value", finish: (text: string, context: Context) => T) => {
    const key = rawPartKey(offset, kind, taken[kind]++);
    return (view: TagContext): MaybePromise<T> => {
      if (!(view instanceof ContextView)) throw new TypeError("expected the context that the tag was given");
      const { context, render } = view;
      return within(render, () =>
        after(partValue(procedurePart(context, owner, key)), (text) => finish(text, context)),
      );
    };
  };
  const first = nextToken();
  const node = (tagDefinition(owner, id) as RawTagDefinition).compile(
    {
      parse: () => ({ render: nextPart("body", (text) => text) }),
      compileFilter: () => ({ resolve: nextPart("value", (_, { session }) => plain(session.result)) }),
      nextToken,
      deleteFirstToken() {},
      skipPast() {},
    },
    first,
  );
  if (typeof node?.render === "function") return node;
  throw new TypeError(`the tag '${first.splitContents()[0]}' must give an object with a method 'render'`);
}

export function linkRawTag(
  link: Link,
  id: string,
  offset: number,
  recording: Recording,
): (context: Context) => unknown {
  const site: { node?: TagNode } = linkSite(link, offset);
  return (context) => {
    site.node ??= replay(linkTemplate(link), id, offset, recording);
    return admit(site.node.render(new ContextView(context)) ?? "");
  };
}
