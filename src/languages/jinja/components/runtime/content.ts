import type { Part } from "../../../../core/runtime/parts.ts";
import { type BaseContext, type Body, newSink, type Sink } from "../../../../core/runtime/program.ts";
import type { CallSite } from "../../../../core/values/builtin.ts";
import { Callable } from "../../../../core/values/callable.ts";
import { lengthOf } from "../../../../core/values/iteration.ts";
import { isStr, Markup } from "../../../../core/values/markup.ts";
import { after, drive, type MaybePromise, settled, type Task } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { bindArguments, type KeywordNames, signatureOf } from "../../../../core/values/signature.ts";
import { scanned } from "../../../../core/values/texts.ts";
import { findAttribute } from "../../../../python/attributes.ts";
import { toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";

/** What stands between a component's tags. It gets `_slot` where other bodies get a context. */
export type ContentBody = (slot: unknown, sink?: Sink) => string | Task<void>;

const PARAMS = ["slot?"];

/** The value of `content`. As in JinjaX it is safe to print, but what a filter makes of it is plain text. */
export class Content extends Callable {
  // Each use makes one, and V8 is slow to initialise the fields of a subclass, so these are only declared.
  /** Absent if all that the component does with it is to print it, which then runs the body. */
  declare readonly rendered: string | undefined;
  declare readonly body: ContentBody | undefined;
  declare private readonly resumable: boolean;

  constructor(rendered: string | undefined, body?: ContentBody, resumable = false) {
    super();
    this.rendered = rendered;
    this.body = body;
    this.resumable = resumable;
  }

  get typeName(): string {
    return "Content";
  }

  call(_site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    const [slot = ""] = bindArguments("content", signatureOf(PARAMS), args, keywords);
    const text = this.body && isTruthy(slot) ? bodyText(this.body, slot, this.resumable) : this.text();
    return after(text, (html) => new Markup(html));
  }

  /** An application function that reads its context may still come upon content that has not been rendered. */
  override text(): string {
    return this.rendered ?? settled(bodyText(this.body as ContentBody, "", this.resumable));
  }

  override html(): string {
    return this.text();
  }

  override repr(show: (part: unknown) => string): string {
    return show(new Markup(this.text()));
  }

  override getAttribute(name: string): unknown {
    return findAttribute(new Markup(this.text()), name);
  }

  override isTruthy(): boolean {
    return this.text() !== "";
  }

  override size(): number {
    return lengthOf(this.text());
  }

  override contains(part: unknown): boolean {
    return scanned(this.text()).includes(toText(part));
  }

  override equals(other: unknown): boolean {
    return (isStr(other) || other instanceof Content) && scanned(this.text()) === toText(other);
  }
}

export function emptyContent(): Content {
  return new Content("");
}

export function bodyText(body: ContentBody, slot: unknown, resumable: boolean): MaybePromise<string> {
  if (!resumable) return asValue(body(slot) as string);
  const sink = newSink();
  return after(drive(body(slot, sink) as Task<void>), () => asValue(sink.text));
}

function asValue(output: string): string {
  return active.escaping.marking?.take(output) ?? output;
}

/** The part that writes the content, unless that is text already. */
export function pendingContent(context: BaseContext, content: unknown): Part | undefined {
  if (!(content instanceof Content) || content.rendered !== undefined) return undefined;
  const body = content.body as ContentBody;
  return { body: ((_: BaseContext, sink: Sink) => body("", sink)) as Body, context };
}
