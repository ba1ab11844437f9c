import { findReferencedTemplates } from "../languages/jinja/bind/references.ts";
import { isDeclaration } from "../languages/jinja/lower/statements.ts";
import { walk } from "../languages/jinja/syntax/children.ts";
import type { Node, Root, Statement } from "../languages/jinja/syntax/tree.ts";
import type { CompiledTemplate } from "../runtime/template.ts";
import { SESSION_WRITERS } from "./request-state.ts";

/**
 * A stream sends its headers before its templates have run, and by then it is too late to change the session. Taking a
 * token and the flash messages for every stream would start sessions and lose messages, so this looks ahead.
 */

/** What a part of a template names. `null` is a template that is known only at run time. */
interface Mentions {
  readonly names: readonly string[];
  readonly templates: readonly (string | null)[];
}

interface Survey {
  readonly page: Mentions;
  /** What runs ahead of a fragment. */
  readonly declarations: Mentions;
  readonly blocks: ReadonlyMap<string, Mentions>;
  readonly parents: readonly (string | null)[];
}

const surveys = new WeakMap<CompiledTemplate, Survey>();

/** Those of `SESSION_WRITERS` that rendering these blocks, or for none the page, may use. */
export async function sessionWritersOf(
  root: CompiledTemplate,
  blocks: readonly string[],
): Promise<ReadonlySet<string>> {
  const used = new Set<string>();
  const seen = { whole: new Set<string | undefined>(), inPart: new Set<string | undefined>() };

  async function visit(template: CompiledTemplate, isWhole: boolean): Promise<void> {
    const visited = isWhole ? seen.whole : seen.inPart;
    if (visited.has(template.name)) return;
    visited.add(template.name);
    const survey = surveyOf(template);
    const parts = isWhole
      ? [survey.page]
      : [survey.declarations, ...blocks.flatMap((name) => survey.blocks.get(name) ?? [])];
    for (const { names, templates } of parts) {
      for (const name of names) used.add(name);
      for (const name of templates) await follow(template, name, true);
    }
    if (!isWhole) for (const name of survey.parents) await follow(template, name, false);
  }

  async function follow(from: CompiledTemplate, name: string | null, isWhole: boolean): Promise<void> {
    if (name === null) {
      for (const writer of SESSION_WRITERS) used.add(writer);
      return;
    }
    // A template that fails to load is for the render to report, if it gets there.
    const template = await from.environment.getTemplateAsync(name, { parent: from.name }).catch(() => undefined);
    if (template) await visit(template, isWhole);
  }

  await visit(root, blocks.length === 0);
  // Through `self`, a block may render any other.
  return used.has("self") && blocks.length > 0 ? sessionWritersOf(root, []) : used;
}

function surveyOf(template: CompiledTemplate): Survey {
  const known = surveys.get(template);
  if (known) return known;
  const survey = surveyTree(template);
  surveys.set(template, survey);
  return survey;
}

function surveyTree({ environment, code, name }: CompiledTemplate): Survey {
  let tree: Root;
  try {
    tree = environment.parse(code.source.text, name);
  } catch {
    // It was precompiled with another syntax.
    const anything = { names: [], templates: [null] };
    return { page: anything, declarations: anything, blocks: new Map(), parents: [] };
  }
  const mentionsIn = (body: readonly Node[]): Mentions => ({
    names: namesIn(body),
    templates: findReferencedTemplates({ ...tree, body } as Root),
  });
  const blocks = new Map<string, Mentions>();
  const declarations: Node[] = [];
  const extensions: Node[] = [];
  walk(tree.body, (node) => {
    if (node.type === "Block") blocks.set(node.name, mentionsIn(node.body));
    return true;
  });
  walk(tree.body, (node) => {
    if (node.type === "Extends") extensions.push(node);
    else if (node.type === "If") declarations.push(...node.branches.map(({ test }) => test));
    else if (isDeclaration(node as Statement)) declarations.push(node);
    return node.type === "If";
  });
  return {
    page: mentionsIn(tree.body),
    declarations: mentionsIn(declarations),
    blocks,
    parents: mentionsIn(extensions).templates,
  };
}

function namesIn(nodes: readonly Node[]): string[] {
  const names = new Set<string>();
  walk(nodes, (node) => {
    if (node.type === "Name" && (node.name === "self" || SESSION_WRITERS.has(node.name))) names.add(node.name);
    return true;
  });
  return [...names];
}
