import { fail } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import { cutters, placed } from "./cut.ts";
import { inTurn, type Part, rootPart } from "./parts.ts";
import type { BaseContext, Body } from "./program.ts";
import { underRulesOf } from "./visiting.ts";

export function bodyAt(context: BaseContext, name: string, level: number): Body | undefined {
  const template = context.lineage[level];
  const body = template?.program(context.resumable).blocks.get(name);
  return template && body && underRulesOf(template.runtime, body, context.resumable);
}

/** The first level of the lineage, from `lowest` on, that defines the block; or -1. */
export function levelOf(context: BaseContext, name: string, lowest: number): number {
  for (let level = lowest; level < context.lineage.length; level++) if (bodyAt(context, name, level)) return level;
  return -1;
}

/** The definition of a block that wins: that of the most derived template. */
export function blockPart(context: BaseContext, name: string, isRequired: boolean): Part {
  const level = levelOf(context, name, 0);
  if (isRequired && levelOf(context, name, level + 1) < 0) fail(`no template fills the required block '${name}'`);
  return placed({ body: bodyAt(context, name, level) as Body, context }, context.template, name);
}

/** Only these blocks: cut from the page, or else run after the declarations of the template and of its ancestors. */
export function fragmentPart(context: BaseContext, names: string | readonly string[]): Part {
  const [list, cut] = [[names].flat(), cutters.get(names as object)];
  if (cut) return cut(context, list, (unseen) => requireBlocks(context, unseen));
  return inTurn(context, fragments(context, list));
}

function* fragments(context: BaseContext, names: readonly string[]): Generator<Part> {
  context.rendersPage = false;
  yield rootPart(context);
  context.rendersPage = true;
  requireBlocks(context, names);
  for (const name of names) yield blockPart(context, name, false);
}

function requireBlocks(context: BaseContext, names: readonly string[]): void {
  const unknown = names.find((name) => levelOf(context, name, 0) < 0);
  if (unknown !== undefined) failUnknownBlock(context, unknown);
}

function failUnknownBlock({ template, lineage }: BaseContext, name: string): never {
  const known = new Set(lineage.flatMap(({ code }) => code.outline.blocks));
  const listing = known.size > 0 ? `its blocks are ${[...known].join(", ")}` : "it has no blocks";
  const owner = template.name === undefined ? "the template" : `'${template.name}'`;
  fail(`${owner} has no block '${name}'; ${listing}${suggestion(name, known)}`);
}
