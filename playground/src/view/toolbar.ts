import { EXAMPLES, exampleMatching } from "../examples.ts";
import type { Session } from "../session/session.ts";
import { LANGUAGES, type Language, OPTIONS, type OptionName, optionsOf } from "../state.ts";
import type { Store } from "../store.ts";
import { byId, create } from "./dom.ts";
import { connectExamples } from "./examples-menu.ts";
import { Tabs } from "./tabs.ts";

/** The choice of language, example, options and the file to render. */
export function connectToolbar(store: Store, session: Session): void {
  connectExamples(store, session);

  const entry = byId<HTMLSelectElement>("entry");
  entry.onchange = () => store.edit({ entry: entry.value });

  const languages = new Tabs<Language>(byId("languages"), (language) => chooseLanguage(store, session, language));
  const switches = (Object.keys(OPTIONS) as OptionName[]).map((name) => switchFor(store, name));
  byId("switches").append(...switches.map(({ label }) => label));

  store.subscribe(() => {
    const { state } = store;
    languages.show(Object.entries(LANGUAGES) as [Language, string][], state.language);
    entry.replaceChildren(...state.files.map(({ name }) => new Option(name, name, false, name === state.entry)));
    const offered = optionsOf(state.language);
    for (const { name, label, input } of switches) {
      label.hidden = !offered.includes(name);
      input.checked = state.options.includes(name);
    }
    byId("no-options").hidden = offered.length > 0;
  });
}

/** An untouched example gives way to one in the new language. The user's own work stays. */
function chooseLanguage(store: Store, session: Session, language: Language): void {
  if (language === store.state.language) return;
  const example = exampleMatching(store.state) && EXAMPLES.find(({ state }) => state.language === language);
  if (example) session.start(example.state);
  else store.edit({ language });
}

function switchFor(store: Store, name: OptionName): { name: OptionName; label: HTMLElement; input: HTMLInputElement } {
  const input = create("input", { type: "checkbox" });
  input.onchange = () => {
    const others = store.state.options.filter((option) => option !== name);
    store.edit({ options: input.checked ? [...others, name] : others });
  };
  const { label, help } = OPTIONS[name];
  return { name, input, label: create("label", {}, input, create("span", {}, label), create("small", {}, help)) };
}
