import type { LayeredRuntime } from "../../core/engine/layered-runtime.ts";
import { fail } from "../../core/errors/errors.ts";
import { isDate } from "../../core/errors/realms.ts";
import { type Builtin, NOWHERE } from "../../core/values/builtin.ts";
import { NativeFunction } from "../../core/values/callable.ts";
import { POSITIONAL } from "../../core/values/signature.ts";
import { Extension } from "../../languages/jinja/extensions/extension.ts";
import { nodes } from "../../languages/jinja/extensions/nodes.ts";
import type { Macro } from "../../languages/jinja/runtime/macro.ts";
import type { Parser } from "../../languages/jinja/syntax/parser.ts";
import type { Statement } from "../../languages/jinja/syntax/tree.ts";
import { textArgument } from "../../python/arguments.ts";
import { strftime } from "../../python/formatting/strftime.ts";
import { dumpJson } from "../../python/json.ts";
import { toText } from "../../python/text.ts";
import { isTruthy } from "../../python/truth.ts";

/** Unlike Jinja's, it escapes no HTML, keeps the keys in their order and gives plain text. */
const tojson: Builtin = {
  params: ["ensure_ascii?", "indent?", "separators?", "sort_keys?"],
  run: (value, ensureAscii = false, indent = null, separators = null, sortKeys = false) =>
    dumpJson(value, { ensureAscii: isTruthy(ensureAscii), indent, separators, sortKeys: isTruthy(sortKeys) }),
};

/** `strftime_now`, which reads the clock in the machine's own time zone and, like Python's `now()`, names no zone. */
export function strftimeNow(now: () => Date): NativeFunction {
  return new NativeFunction("strftime_now", ["format"], (format: unknown) => {
    const moment = now();
    if (!isDate(moment) || Number.isNaN(moment.getTime())) throw new TypeError("now must give a valid Date");
    const clock = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
    return strftime({ clock, offset: undefined, microsecond: clock.getUTCMilliseconds() * 1000 }, textArgument(format));
  });
}

/** The offsets of a part of the prompt, for `text.slice`. */
export type PromptSpan = [start: number, end: number];

/** A prompt, and where its `{% generation %}` blocks stand. */
export interface PromptWithSpans {
  text: string;
  spans: PromptSpan[];
}

/** What `transformers` adds to Jinja for chat templates, besides the clock. */
export class ChatExtension extends Extension<object> {
  override identifier = "chat";
  override tags = ["generation"];
  /** The prompt so far, while spans are asked for. */
  #recording: PromptWithSpans | undefined = undefined;

  /** @internal */
  constructor(environment: { readonly runtime: LayeredRuntime }) {
    super(environment);
    environment.runtime.define("filter", "tojson", tojson);
    environment.runtime.globals.own.set(
      "raise_exception",
      new NativeFunction("raise_exception", ["message"], (text) => fail(toText(text))),
    );
  }

  /** `{% generation %}` marks the assistant's text for training. Its body is that of a `call` block, scope and all. */
  override parse(parser: Parser): Statement {
    const call = this.callMethod("generation", [], { span: parser.stream.next() });
    return nodes.callBlock(call, parser.parseStatements(["endgeneration"], { dropNeedle: true }));
  }

  readonly generation: NativeFunction = new NativeFunction("generation", ["caller"], (caller: Macro) => {
    const text = caller.call(NOWHERE, [], POSITIONAL) as string;
    const prompt = this.#recording;
    prompt?.spans.push([prompt.text.length, prompt.text.length + text.length]);
    return text;
  });

  /** Runs a lazy render, which hands on each piece before it makes the next. */
  record(pieces: Iterable<string>): PromptWithSpans {
    const outer = this.#recording;
    const prompt: PromptWithSpans = { text: "", spans: [] };
    this.#recording = prompt;
    try {
      for (const piece of pieces) prompt.text += piece;
      return prompt;
    } finally {
      this.#recording = outer;
    }
  }
}
