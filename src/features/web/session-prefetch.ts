import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { type Survey, viewRulesOf } from "../../core/engine/view-rules.ts";
import type { Span } from "../../core/errors/source.ts";
import { activeCut, isToBeCut } from "../../core/runtime/cut.ts";
import { candidateNames } from "../../core/runtime/names.ts";
import type { RunnableTemplate } from "../../core/runtime/program.ts";
import type { Task } from "../../core/values/maybe-promise.ts";
import { loadEagerly, waitFor } from "./eager.ts";
import { anyFollowsRead, type Place, placesIn } from "./places.ts";
import { SESSION_WRITERS } from "./request-state.ts";

/**
 * A stream sends its headers before its templates have run, and by then it is too late to change the session. Taking a
 * token and the flash messages for every stream would start sessions and lose messages, so this looks ahead.
 */

const WATCHED: ReadonlySet<string> = /* @__PURE__ */ new Set([...SESSION_WRITERS, "messages", "self"]);

const MESSAGE_NAMES: readonly string[] = ["get_flashed_messages", "messages"];

interface PlacedSurvey extends Survey {
  /** With the reads of the flash messages. */
  readonly places: readonly Place[];
}

/** `null` for a template that was precompiled with another syntax, or whose environment has no parser. */
const surveys = /* @__PURE__ */ new WeakMap<RunnableTemplate, PlacedSurvey | null>();

/** Which of its possible files a component was last found in, since each miss is dear. */
const componentFiles = /* @__PURE__ */ new WeakMap<readonly string[], string>();

/** Those of `writers` that rendering these blocks, or for none the page, may use. */
export function* sessionWritersOf(
  root: RunnableTemplate,
  blocks: readonly string[],
  writers: readonly string[],
): Task<ReadonlySet<string>> {
  const { used, lineage } = yield* usesOf(root, blocks, writers);
  if (!isToBeCut(blocks)) return used;
  // The whole page runs, and needs its token. The messages are for the blocks alone.
  const ofPage = (yield* usesOf(root, [], writers)).used;
  const ofMessages = dependsOnMessages(lineage, blocks) ? ofPage : used;
  return new Set(writers.filter((name) => (MESSAGE_NAMES.includes(name) ? ofMessages : ofPage).has(name)));
}

/** Whether the flash messages are read for a part of the page that is cut away, where nobody would see them. */
export function wouldLoseMessages(): boolean {
  const cut = activeCut();
  return cut !== undefined && !cut.isInside && !dependsOnMessages(cut.lineage, cut.names);
}

function dependsOnMessages(lineage: readonly RunnableTemplate[], blocks: readonly string[]): boolean {
  const places = lineage.flatMap((template) => surveyOf(template)?.places ?? []);
  return anyFollowsRead(places, blocks);
}

interface Uses {
  readonly used: ReadonlySet<string>;
  /** The template and those that it may extend. */
  readonly lineage: readonly RunnableTemplate[];
}

function* usesOf(root: RunnableTemplate, blocks: readonly string[], writers: readonly string[]): Task<Uses> {
  const used = new Set<string>();
  const lineage: RunnableTemplate[] = [];
  const seen = { whole: new Set<string | undefined>(), inPart: new Set<string | undefined>() };
  const assumeAll = (): void => {
    for (const writer of writers) used.add(writer);
  };

  function* visit(template: RunnableTemplate, isWhole: boolean): Task<void> {
    const visited = isWhole ? seen.whole : seen.inPart;
    if (visited.has(template.name)) return;
    visited.add(template.name);
    if (!isWhole) lineage.push(template);
    const survey = surveyOf(template);
    if (!survey) return assumeAll();
    const parts = [...survey.declarations, ...blocks.flatMap((name) => survey.blocks.get(name)?.span ?? [])];
    // A node that an extension has made may have no place in the text.
    const runs = ({ span }: { readonly span: Span }): boolean =>
      isWhole || span.end === 0 || parts.some(({ start, end }) => start <= span.start && span.end <= end);
    for (const { name } of survey.reads.filter(runs)) if (name === "self" || writers.includes(name)) used.add(name);
    for (const { kind, choices } of survey.dependencies.filter(runs)) {
      if (kind === "component") yield* followComponent(template, choices[0] as readonly string[]);
      else for (const name of choices.flat()) yield* follow(template, name, isWhole || kind !== "extends");
    }
  }

  function* followComponent(from: RunnableTemplate, files: readonly string[]): Task<void> {
    const known = componentFiles.get(files);
    for (const file of known ? [known, ...files] : files) {
      const template = yield* loadIfAny(from.environment as BaseEnvironment, file);
      if (!template) continue;
      componentFiles.set(files, file);
      return yield* visit(template, true);
    }
  }

  function* follow(from: RunnableTemplate, name: string | undefined, isWhole: boolean): Task<void> {
    if (name === undefined) return assumeAll();
    for (const candidate of candidateNames(name, from.name, from.runtime.joinPath)) {
      const template = yield* loadIfAny(from.environment as BaseEnvironment, candidate);
      if (template) return yield* visit(template, isWhole);
    }
  }

  yield* visit(root, blocks.length === 0);
  // Through `self`, a block may render any other.
  return { used: used.has("self") && blocks.length > 0 ? (yield* usesOf(root, [], writers)).used : used, lineage };
}

/** A template that fails to load is for the render to report, if it gets there. */
function* loadIfAny(environment: BaseEnvironment, name: string): Task<RunnableTemplate | undefined> {
  try {
    return yield* waitFor(loadEagerly(environment, name));
  } catch {
    return undefined;
  }
}

function surveyOf(template: RunnableTemplate): PlacedSurvey | null {
  if (!surveys.has(template)) surveys.set(template, newSurvey(template));
  return surveys.get(template) ?? null;
}

function newSurvey(template: RunnableTemplate): PlacedSurvey | null {
  const { environment, code } = template;
  const { tree, symbols, diagnostics } = (environment as Partial<BaseEnvironment>).frontEnd?.inspect(code.source) ?? {};
  if (!symbols || diagnostics?.length) return null;
  const survey = viewRulesOf(environment)?.survey(template, symbols) ?? {
    blocks: symbols.blocks,
    dependencies: symbols.dependencies,
    reads: symbols.references().map(({ binding: { name }, span }) => ({ name, span })),
    declarations: symbols.declarations(),
  };
  const reads = survey.reads.filter(({ name }) => WATCHED.has(name));
  const messageReads = reads.filter(({ name }) => MESSAGE_NAMES.includes(name)).map(({ span }) => span);
  return { ...survey, reads, places: placesIn(tree as object, messageReads) };
}
