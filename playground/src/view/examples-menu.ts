import { EXAMPLES, exampleMatching } from "../examples.ts";
import type { Draft } from "../session/draft.ts";
import type { Session } from "../session/session.ts";
import type { Store } from "../store.ts";
import { byId, create } from "./dom.ts";

/** The menu of examples. It also lists the work that they replaced, since the browser's history forgets its branches. */
export function connectExamples(store: Store, session: Session): void {
  const menu = byId<HTMLSelectElement>("examples");
  const earlier = create("optgroup", { label: "Your earlier work" });
  menu.append(...EXAMPLES.map(({ title }) => new Option(title)));

  function show(): void {
    earlier.replaceChildren(...session.earlierDrafts.map((draft) => new Option(titleOf(draft), draft.id)));
    if (earlier.hasChildNodes()) menu.append(earlier);
    else earlier.remove();
    menu.value = exampleMatching(store.state)?.title ?? "";
  }

  function mayReplace(title: string): boolean {
    const question = `Replace your work with the example “${title}”? This menu keeps your work until you close the tab.`;
    return exampleMatching(store.state) !== undefined || confirm(question);
  }

  menu.onchange = () => {
    const draft = session.earlierDrafts.find(({ id }) => id === menu.value);
    const example = EXAMPLES.find(({ title }) => title === menu.value);
    if (draft) session.resume(draft);
    else if (example && mayReplace(example.title)) session.start(example.state);
    else show();
  };
  store.subscribe(show);
}

function titleOf({ state, changed }: Draft): string {
  return `${state.entry}, ${new Date(changed).toLocaleTimeString()}`;
}
