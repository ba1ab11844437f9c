import { MAX_NAME_LENGTH, type State, type TemplateFile } from "../state.ts";

interface Deletion {
  readonly file: TemplateFile;
  readonly index: number;
  readonly wasEntry: boolean;
}

/** One piece of work, from the example or link that began it to its last edit. */
export interface Draft {
  readonly id: string;
  readonly state: State;
  /** The time of the last change, which is later for each. */
  readonly changed: number;
  /** The files that Back restores, the last deleted last. */
  readonly deleted: readonly Deletion[];
  /** The names of those that it has restored, which Forward deletes again. */
  readonly restored: readonly string[];
}

export function newDraft(state: State): Draft {
  return { id: Math.random().toString(36).slice(2), state, changed: Date.now(), deleted: [], restored: [] };
}

export function revised(draft: Draft, changes: Partial<Draft>): Draft {
  return { ...draft, ...changes, changed: Math.max(Date.now(), draft.changed + 1) };
}

/** The same draft if it lacks the file, or has no other. */
export function withoutFile(draft: Draft, name: string, restored: readonly string[] = []): Draft {
  const { state } = draft;
  const index = state.files.findIndex((file) => file.name === name);
  const [file, files] = [state.files[index], state.files.toSpliced(index, 1)];
  if (!file || !files[0]) return draft;
  const wasEntry = state.entry === name;
  return revised(draft, {
    state: { ...state, files, entry: wasEntry ? files[0].name : state.entry },
    deleted: [...draft.deleted, { file, index, wasEntry }],
    restored,
  });
}

/** Undoes or redoes deletions until `count` of them hold. All edits stay, whenever they were made. */
export function withDeletions(draft: Draft, count: number): Draft {
  const { deleted, restored } = draft;
  const [deletion, name] = [deleted.at(-1), restored.at(-1)];
  let next = draft;
  if (deletion && deleted.length > count) next = withFile(draft, deletion);
  else if (name && deleted.length < count) next = withoutFile(draft, name, restored.slice(0, -1));
  return next === draft ? draft : withDeletions(next, count);
}

function withFile(draft: Draft, { file, index, wasEntry }: Deletion): Draft {
  const { state } = draft;
  let { name } = file;
  for (let copy = 2; state.files.some((other) => other.name === name); copy++) {
    name = `${copy}-${file.name}`.slice(0, MAX_NAME_LENGTH);
  }
  return revised(draft, {
    state: {
      ...state,
      files: state.files.toSpliced(index, 0, { ...file, name }),
      entry: wasEntry ? name : state.entry,
    },
    deleted: draft.deleted.slice(0, -1),
    restored: [...draft.restored, name],
  });
}
