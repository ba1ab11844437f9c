import { fail } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import type { Context } from "../languages/jinja/runtime/context.ts";
import { repr } from "../python/text.ts";
import { Callable, NO_PARAMS, type Site } from "../values/callable.ts";
import { EngineObject } from "../values/engine-object.ts";
import { Markup } from "../values/markup.ts";
import { after } from "../values/maybe-promise.ts";
import { bindArguments, type KeywordNames, signatureOf } from "../values/signature.ts";
import { makeUndefined } from "../values/undefined.ts";
import { inTurn, type Part, rootPart, textOf } from "./parts.ts";
import type { Body } from "./program.ts";
import type { CompiledTemplate } from "./template.ts";

function bodyAt(context: Context, name: string, level: number): Body | undefined {
  return context.lineage[level]?.program(context.resumable).blocks.get(name);
}

/** The first level of the lineage, from `lowest` on, that defines the block; or -1. */
function levelOf(context: Context, name: string, lowest: number): number {
  for (let level = lowest; level < context.lineage.length; level++) if (bodyAt(context, name, level)) return level;
  return -1;
}

/** The definition of a block that wins: that of the most derived template. */
export function blockPart(context: Context, name: string, isRequired: boolean): Part {
  const level = levelOf(context, name, 0);
  if (isRequired && levelOf(context, name, level + 1) < 0) fail(`no template fills the required block '${name}'`);
  return { body: bodyAt(context, name, level) as Body, context };
}

/** Only these blocks, after the declarations at the top level of the template and of its ancestors. */
export function fragmentPart(context: Context, names: readonly string[]): Part {
  return inTurn(context, fragments(context, names));
}

function* fragments(context: Context, names: readonly string[]): Generator<Part> {
  context.rendersPage = false;
  yield rootPart(context);
  context.rendersPage = true;
  const unknown = names.find((name) => levelOf(context, name, 0) < 0);
  if (unknown !== undefined) failUnknownBlock(context, unknown);
  for (const name of names) yield blockPart(context, name, false);
}

function failUnknownBlock({ template, lineage }: Context, name: string): never {
  const known = new Set(lineage.flatMap(({ code }) => code.outline.blocks));
  const listing = known.size > 0 ? `its blocks are ${[...known].join(", ")}` : "it has no blocks";
  const owner = template.name === undefined ? "the template" : `'${template.name}'`;
  fail(`${owner} has no block '${name}'; ${listing}${suggestion(name, known)}`);
}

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

  call(_site: Site, args: readonly unknown[], keywords: KeywordNames): unknown {
    bindArguments(this.#name, signatureOf(NO_PARAMS), args, keywords);
    const context = this.#context;
    const body = bodyAt(context, this.#name, this.#level) as Body;
    return after(textOf({ body, context }), (text) => (context.autoescape ? new Markup(text) : text));
  }
}

function blockAbove(context: Context, name: string, level: number): unknown {
  const above = levelOf(context, name, level + 1);
  if (above >= 0) return new BlockReference(context, name, above);
  return makeUndefined({ name: "super", hint: `there is no parent block called '${name}'.` });
}

/** What `super` is inside this template's block of this name. */
export function superBlock(context: Context, template: CompiledTemplate, name: string): unknown {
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
