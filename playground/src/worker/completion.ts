import type { Adapter } from "../../../src/tooling/editor/adapter.ts";
import { type Completion, type Completions, complete as completeAt } from "../../../src/tooling/editor/completion.ts";
import { type Cursor, cursorAt } from "../../../src/tooling/editor/cursor.ts";
import { ProjectIndex } from "../../../src/tooling/editor/project-index.ts";
import { is, type Word } from "../../../src/tooling/editor/tags.ts";
import { MemoryWorkspace } from "../../../src/tooling/memory-workspace.ts";
import { Project } from "../../../src/tooling/project.ts";
import type { State } from "../state.ts";
import { variablesOf } from "./data.ts";
import { everyKeyIn, ITEM, keysOf, valuesAt } from "./data-keys.ts";
import { environmentOf, TOOLING, textsOf } from "./environments.ts";

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** The tools know the names that the templates use. The keys of the data are added here. */
export function complete(state: State, name: string, offset: number): Completions | undefined {
  const workspace = new MemoryWorkspace(textsOf(state));
  const environment = environmentOf(state);
  const adapter = TOOLING[state.language].editor?.(environment) as Adapter;
  const index = new ProjectIndex(new Project(environment, workspace), workspace, adapter);
  const analysis = index.analyse(index.open(workspace.fileOf(name)));
  const cursor = analysis && cursorAt(index, analysis, offset);
  if (!cursor) return undefined;
  const found = completeAt(cursor);
  const offered = new Set(found.items.map(({ label }) => label));
  const kind = found.isInString || is(cursor.before.at(-1), ".") ? "field" : "variable";
  const more = keysAt(cursor, found.items, dataOf(state))
    .filter((key) => !offered.has(key) && (found.isInString || NAME.test(key)))
    .map((label): Completion => ({ label, kind }));
  return { ...found, items: [...more, ...found.items] };
}

function dataOf(state: State): object {
  try {
    return variablesOf(state);
  } catch {
    // The output pane says what is wrong with the data.
    return {};
  }
}

function keysAt(cursor: Cursor, offered: readonly Completion[], data: object): string[] {
  const { word, before } = cursor;
  const isInString = word.type === "string";
  if (isInString && offered.length > 0) return [];
  if (isInString && !is(before.at(-1), "[")) return namesField(before) ? everyKeyIn(data) : [];
  if (!isInString && !is(before.at(-1), ".")) {
    return offered.some(({ kind }) => kind === "variable" || kind === "global" || kind === "keyword")
      ? keysOf([data])
      : [];
  }
  // The engine's own objects, such as `loop` or an imported template, have no keys from the data.
  if (offered.some(({ kind, signature }) => kind !== "field" || signature)) return [];
  if (!endsOwner(before.slice(0, -1))) return [];
  const owners = valuesAt(data, pathOf(cursor));
  // What a macro's parameter or a filter's result holds is not known, so any key may fit.
  return owners.length > 0 ? keysOf(owners) : everyKeyIn(data);
}

/** Whether a dot or bracket after these words reads a key, and is not part of a number or the start of a list. */
function endsOwner(words: readonly Word[]): boolean {
  const last = words.at(-1);
  if (last?.type !== "name") return is(last, ")", "]");
  return is(words.at(-2), ".") || (NAME.test(last.text) && !is(last, "in"));
}

/** Whether a string after these words is the name of a field, as in `sort(attribute="`. */
function namesField(before: readonly Word[]): boolean {
  const [name, mark] = before.slice(-2);
  return (
    is(mark, "=", "(", ":") &&
    /^(attribute|attr|(select|reject)attr|groupby|dictsort(reversed)?|get)$/.test(name?.text ?? "")
  );
}

/** The way through the data to what stands before the cursor's dot or bracket, if that is a variable and its keys. */
function pathOf({ before, analysis, offset }: Cursor): string[] | undefined {
  const steps: string[] = [];
  for (let at = before.length - 2; at >= 0; ) {
    const [word, previous] = [before[at] as Word, before[at - 1]];
    if (is(word, "]") && is(before[at - 2], "[")) {
      steps.unshift(previous?.type === "string" ? previous.text : ITEM);
      at -= 3;
    } else if (word.type !== "name") {
      break;
    } else if (is(previous, ".")) {
      steps.unshift(/^\d/.test(word.text) ? ITEM : word.text);
      at -= 2;
    } else {
      const meaning = analysis.fields.pathsOf(word.text, analysis.bindingsAt(offset).get(word.text)).at(-1) as string;
      return [...meaning.replaceAll("[]", `.${ITEM}`).split("."), ...steps];
    }
  }
  return undefined;
}
