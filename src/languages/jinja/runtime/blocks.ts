import { bodyAt, levelOf } from "../../../core/runtime/blocks.ts";
import { placed } from "../../../core/runtime/cut.ts";
import { partValue } from "../../../core/runtime/parts.ts";
import type { Body, RunnableTemplate } from "../../../core/runtime/program.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { Callable, NO_PARAMS } from "../../../core/values/callable.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { Markup } from "../../../core/values/markup.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import type { KeywordNames } from "../../../core/values/signature.ts";
import { bindArguments, signatureOf } from "../../../core/values/signature.ts";
import { makeUndefined } from "../../../core/values/undefined.ts";
import { repr } from "../../../python/text.ts";
import type { Context } from "./context.ts";

/** How templates reach blocks as values: `super` and `self`. */

/** One definition of a block, as `super` or `self.name` gives it. */
class BlockReference extends Callable {
  readonly #context: Context;
  readonly #name: string;
  readonly #level: number;

  constructor(context: Context, name: string, level: number) {
    super();
    this.#context = context;
    this.#name = name;
    this.#level = level;
  }

  get typeName(): string {
    return "BlockReference";
  }

  override getAttribute(name: string): unknown {
    if (name === "name") return this.#name;
    return name === "super" ? blockAbove(this.#context, this.#name, this.#level) : undefined;
  }

  call(_site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    bindArguments(this.#name, signatureOf(NO_PARAMS), args, keywords);
    const context = this.#context;
    const body = bodyAt(context, this.#name, this.#level) as Body;
    // Only `self` gives the definition that wins. What `super` gives is a part of that one's text.
    const isWhole = this.#level === levelOf(context, this.#name, 0);
    const part = isWhole ? placed({ body, context }, context.template, this.#name, true) : { body, context };
    return after(partValue(part), (text) => (context.autoescape ? new Markup(text) : text));
  }
}

function blockAbove(context: Context, name: string, level: number): unknown {
  const above = levelOf(context, name, level + 1);
  if (above >= 0) return new BlockReference(context, name, above);
  return makeUndefined({ name: "super", hint: `there is no parent block called '${name}'.` });
}

/** What `super` is inside this template's block of this name. */
export function superBlock(context: Context, template: RunnableTemplate, name: string): unknown {
  return blockAbove(context, name, context.lineage.indexOf(template));
}

class TemplateReference extends EngineObject {
  readonly #context: Context;

  constructor(context: Context) {
    super();
    this.#context = context;
  }

  get typeName(): string {
    return "TemplateReference";
  }

  override getAttribute(name: string): unknown {
    const level = levelOf(this.#context, name, 0);
    return level < 0 ? undefined : new BlockReference(this.#context, name, level);
  }

  override repr(): string {
    return `<TemplateReference ${repr(this.#context.template.name ?? null)}>`;
  }
}

/** What `self` is. */
export function selfReference(context: Context): unknown {
  return new TemplateReference(context);
}
